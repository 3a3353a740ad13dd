# Completion of mochi for bash. The commands and options come from mochi's own help.
_mochi() {
    local mochi=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} choices=
    local command=${COMP_WORDS[1]} commands
    commands=$("$mochi" help | sed -n 's/^  \([a-z][a-z]*\) .*/\1/p')

    # bash splits --emit=c into three words.
    [[ $word == = ]] && word=
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}

    case $previous in
    --emit) choices="ast typed ir c" ;;
    --diagnostics) choices="text json" ;;
    --target) choices="aarch64-linux-gnu x86_64-linux-musl x86_64-windows-gnu aarch64-macos x86_64-macos wasm32-wasi" ;;
    --filter | --output | -o) return ;;
    help) choices=$commands ;;
    explain) choices=$("$mochi" explain | cut -d' ' -f1) ;;
    *)
        if [[ $word == -* ]]; then
            [[ $commands == *"$command"* ]] || command=run
            choices=$("$mochi" help "$command" | sed -n 's/^  \(-.,\)\{0,1\} *\(--[a-z-]*\).*/\2/p')
        elif ((COMP_CWORD == 1)); then
            choices=$commands
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(
        compgen -W "$choices" -- "$word"
        if [[ -z $choices || $COMP_CWORD == 1 ]]; then
            compgen -f -X '!*.mochi' -- "$word"
            compgen -d -- "$word"
        fi
    )
}
complete -o filenames -o default -F _mochi mochi

#compdef mochi
# Completion of mochi for zsh. The commands and options come from mochi's own help.

local mochi=$words[1] command=$words[2] previous=$words[CURRENT-1]
local -a commands described
commands=(${(f)"$($mochi help | sed -n 's/^  \([a-z][a-z]*\)  */\1:/p')"})
[[ $PREFIX == --*=* ]] && previous=${PREFIX%%=*} && compset -P '*='

case $previous in
--emit) compadd ast typed ir c ;;
--diagnostics) compadd text json ;;
--target) compadd aarch64-linux-gnu x86_64-linux-musl x86_64-windows-gnu aarch64-macos x86_64-macos wasm32-wasi ;;
--filter) _message 'part of a title' ;;
--output | -o) _files ;;
help) _describe command commands ;;
explain) compadd ${(f)"$($mochi explain | cut -d' ' -f1)"} ;;
*)
    if [[ $PREFIX == -* ]]; then
        (( ${commands[(I)$command:*]} )) || command=run
        described=(${(f)"$($mochi help $command | sed -n 's/^  \(-.,\)\{0,1\} *\(--[a-z-]*\) [^ ]*  */\2:/p')"})
        _describe option described
    else
        (( CURRENT == 2 )) && _describe command commands
        _files -g '*.mochi'
    fi
    ;;
esac

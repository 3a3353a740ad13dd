# Completion of mochi for fish. The commands and options come from mochi's own help.

function __mochi_commands
    mochi help | string replace --regex --filter '^  ([a-z]+) +' '$1'\t
end

function __mochi_options
    set --local words (commandline --tokenize --cut-at-cursor) run
    mochi help $words[2] 2>/dev/null | string replace --regex --filter '^  (?:-.,)? *(--[a-z-]+) \S* +' '$1'\t
end

complete mochi --no-files --arguments '(__fish_complete_suffix .mochi)' --condition 'not __fish_seen_subcommand_from help explain'
complete mochi --arguments '(__mochi_commands)' --condition '__fish_is_first_arg; or __fish_seen_subcommand_from help'
complete mochi --arguments '(__mochi_options)' --condition 'string match --quiet -- "-*" (commandline --current-token)'
complete mochi --arguments '(mochi explain | string replace --regex " +" \t)' --condition '__fish_seen_subcommand_from explain'

set --local building '__fish_seen_subcommand_from build'
complete mochi --short-option o --long-option output --require-parameter --force-files --condition $building
complete mochi --long-option target --exclusive --arguments 'aarch64-linux-gnu x86_64-linux-musl x86_64-windows-gnu aarch64-macos x86_64-macos wasm32-wasi' --condition $building
complete mochi --long-option emit --exclusive --arguments 'ast typed ir c' --condition '__fish_seen_subcommand_from run build check'
complete mochi --long-option diagnostics --exclusive --arguments 'text json'

# Save as ~/.config/fish/completions/completion.fish
function __completion_complete
    set -l line (commandline --current-process --cut-at-cursor)
    completion "[suggest:"(string length -- "$line")"]" "$line" 2>/dev/null | string match --invert -- '/*'
end
complete --command completion --arguments '(__completion_complete)'

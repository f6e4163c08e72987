# In ~/.zshrc, after compinit: eval "$(completion completions zsh)"
_completion_complete() {
  local line="${(j: :)words[1,CURRENT]}"
  local -a offers=(${(f)"$(${~words[1]} "[suggest:${#line}]" "$line" 2>/dev/null)"})
  [[ $PREFIX == -* ]] || offers=(${offers:#[-/]*})
  compadd -S '' -- ${(M)offers:#*=} && return
  compadd -- ${offers:#*=} || _files
}
compdef _completion_complete completion

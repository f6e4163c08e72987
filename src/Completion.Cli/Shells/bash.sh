# In ~/.bashrc: eval "$(completion completions bash)"
_completion_complete() {
  local line=${COMP_LINE:0:COMP_POINT} offer
  local word=${line##* }
  COMPREPLY=()
  while IFS= read -r offer; do
    # Bash replaces only what follows an equals sign.
    [[ $offer == "$word"* && ($offer != [-/]* || $word == -*) ]] && COMPREPLY+=("${offer:${#word}-${#2}}")
  done < <("${1/#\~/$HOME}" "[suggest:${#line}]" "$line" 2>/dev/null)
  [[ ${COMPREPLY[0]-} == *= ]] && compopt -o nospace 2>/dev/null
  return 0
}
complete -o default -F _completion_complete completion

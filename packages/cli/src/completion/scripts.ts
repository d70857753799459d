/** Both scripts hand the line to `haproxyctl complete`, and fall back on file names when it offers nothing. */
export const COMPLETION_SCRIPTS: Record<string, string> = {
  bash: `_haproxyctl() {
  local line=\${COMP_LINE:0:COMP_POINT} candidate
  # Bash replaces only what follows the last : = or @ of a word.
  local word=\${line##* }
  local kept=\${word%"$2"}
  COMPREPLY=()
  while IFS= read -r candidate; do
    printf -v candidate %q "\${candidate#"$kept"}"
    COMPREPLY+=("$candidate")
  done < <("$1" complete -- "$line" 2>/dev/null)
  [[ \${COMPREPLY[0]} == */ ]] && compopt -o nospace 2>/dev/null
  return 0
}
complete -o default -F _haproxyctl haproxyctl`,
  zsh: `#compdef haproxyctl
_haproxyctl() {
  local -a candidates
  candidates=(\${(f)"$("\${words[1]}" complete -- "\${(j: :)words[1,CURRENT]}" 2>/dev/null)"})
  if (( \${#candidates} )); then compadd -- "\${candidates[@]}"; else _files; fi
}
if [[ \${funcstack[1]} == _haproxyctl ]]; then _haproxyctl "$@"; else compdef _haproxyctl haproxyctl; fi`,
};

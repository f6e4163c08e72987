# In $PROFILE: completion completions powershell | Out-String | Invoke-Expression
Register-ArgumentCompleter -Native -CommandName completion -ScriptBlock {
  param($word, $command, $cursor)
  $length = $cursor - $command.Extent.StartOffset
  $line = $command.ToString().PadRight($length).Substring(0, $length)
  completion "[suggest:$length]" $line 2>$null |
    Where-Object { $_.StartsWith($word) -and ($_ -notmatch '^[-/]' -or $word.StartsWith('-')) }
}

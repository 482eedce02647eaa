-- What version 0.1.0 offers, and so every later version must. Each case allows additions.

---@param editor aplan.test.Editor
---@param line string
---@param words string[]
local function offers(editor, line, words)
  local offered = editor:evaluate(("vim.fn.getcompletion(%q, 'cmdline')"):format(line))
  for _, word in ipairs(words) do
    assert(vim.list_contains(offered, word), ('`:%s%s` is gone'):format(line, word))
  end
end

---@type aplan.test.Case[]
return {
  {
    'the released commands take their released words',
    function(editor)
      local styles = { 'plain', 'min', 'mid', 'max', 'disp', 'notation', 'j' }
      offers(editor, 'Aplan ', { 'copy', 'open', 'paste', 'restart', 'style', 'toggle' })
      offers(editor, 'Aplan style ', styles)
      offers(editor, 'Aplan open ', styles)
      offers(editor, 'Aplan copy ', { 'display', 'notation', 'json', 'csv' })
      offers(editor, 'Aplan copy json ', { '+', '*' })
      offers(editor, 'Aplan paste ', { 'json', 'csv' })
      offers(editor, 'Aplan paste csv ', { '+', '*' })
    end,
  },
  {
    'the released options are options',
    init = 'vim.g.aplan = { previews = false, max_height = 5, '
      .. 'inlay_hints = false, indent = false, completion = false }',
    function(editor)
      editor:finds("require('aplan.options').problems()", {})
      editor:finds("require('aplan.options').get('max_height')", 5)
    end,
  },
  {
    'the released highlight group exists',
    text = "x←(1 2 ⋄ 'a')",
    function(editor)
      editor:sees('│1 2│a│')
      editor:finds("vim.fn.hlexists('AplanPreview')", 1)
    end,
  },
}

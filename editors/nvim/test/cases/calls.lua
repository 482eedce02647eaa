-- Values inside functions: the call on show, what it did not reach, and the steps inside a step.

local sign = 'Sign←{\n    d←⍵×10\n    d<0:-d\n    d+1\n}\nSign¨3 ¯4 5'

---@param editor aplan.test.Editor
---@param group string
---@param lines integer[] Those on which a mark has the highlight group.
local function marks(editor, group, lines)
  editor:finds(([[vim.iter(vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true })):map(function(mark)
    local own = mark[4].hl_group or vim.tbl_get(mark[4], 'virt_text', 1, 2)
    return own == %q and mark[2] + 1 or nil
  end):totable()]]):format(group), lines)
end

---@param editor aplan.test.Editor
---@param text string On the screen.
---@param times integer
local function click(editor, text, times)
  for row, line in ipairs(vim.split(editor:screen(), '\n')) do
    local byte = line:find(text, 1, true)
    if byte then
      local column = vim.fn.strchars(line:sub(1, byte - 1))
      local press = ('vim.api.nvim_input_mouse("left", %%q, "", 0, %d, %d)'):format(row - 1, column)
      local once = press:format('press') .. ',' .. press:format('release') .. ','
      return editor:evaluate(('{ %s }'):format(once:rep(times)))
    end
  end
  error(text .. ' is not on the screen')
end

---@type aplan.test.Case[]
return {
  {
    ':Aplan call pages through the calls, and what a call did not reach is faded',
    text = sign,
    init = 'vim.g.aplan = { previews = false }',
    function(editor)
      editor:sees('d+1 ⇒ 31')
      marks(editor, 'AplanUnreached', { 3 })
      editor:type('j:Aplan call next<CR>')
      editor:was_told('aplan: call 2 of 3')
      editor:sees('d←⍵×10 ⇒ ¯40')
      marks(editor, 'AplanUnreached', { 4 })
      editor:type(':Aplan call previous<CR>')
      editor:sees('d+1 ⇒ 31')
      editor:type('Go1+1<Esc>:Aplan call next<CR>')
      editor:was_told('no function or loop at the cursor runs more than once')
    end,
  },
  {
    'the hints follow the chosen call, also if the screen is redrawn while they are on their way',
    text = 'F←{\n    ⍵×10\n}\nF¨1 2 3',
    -- The server reads a file again while it is new, which would redraw the hints by chance.
    init = "vim.uv.fs_utime('a.apl', 0, 0)",
    function(editor)
      editor:sees('⍵×10 ⇒ 10')
      editor:evaluate([[(function()
        local handlers = vim.lsp.get_clients()[1].handlers
        local receive = handlers['textDocument/inlayHint']
        handlers['textDocument/inlayHint'] = function(...)
          vim.cmd('redraw!')
          return receive(...)
        end
      end)()]])
      editor:type('j:Aplan call next<CR>')
      editor:sees('⍵×10 ⇒ 20')
      editor:type(':Aplan call next<CR>')
      editor:sees('⍵×10 ⇒ 30')
    end,
  },
  {
    'the boxes and the array window follow the chosen call',
    text = 'Square←{\n    m←⍵ ⍵⍴⍳9\n    ≢m\n}\nSquare¨5 6',
    function(editor)
      editor:sees('1 2 3 4 5\n6 7 8 9 1')
      editor:type('j^:Aplan open max<CR><C-w>p')
      editor:sees('↓1 2 3 4 5│')
      editor:type(':Aplan call next<CR>')
      editor:sees('↓1 2 3 4 5 6│')
      editor:sees('    1 2 3 4 5 6\n    7 8 9 1 2 3')
    end,
  },
  {
    'with hints.calls = "cursor", only the function at the cursor has values',
    text = 'A←{\n    9 2⍴⍵+1\n}\nB←{\n    ⍵+200\n}\n≢(A 10)(B 20)',
    project = '[hints]\ncalls = "cursor"',
    function(editor)
      editor:sees('11 11\n11 11')
      editor:sees_no('⇒ 220')
      editor:type('5G')
      editor:sees('⍵+200 ⇒ 220')
      editor:sees_no('11 11')
    end,
  },
  {
    'the reason for an unknown value has its own highlight, and goes with the hints',
    text = 'F←{\n    ⍵+⎕TS\n}\nF 1',
    function(editor)
      marks(editor, 'AplanUnknown', { 2, 4 })
      editor:evaluate('vim.lsp.inlay_hint.enable(false)')
      editor:screen()
      marks(editor, 'AplanUnknown', {})
    end,
  },
  {
    'the steps of a call are entered and left, by keys and by mouse',
    text = 'F←{\n    n←⍵+1\n    (+/÷≢)⍳n\n}\n1+F 2',
    init = 'vim.g.aplan = { previews = false, inlay_hints = false }',
    function(editor)
      editor:type('G:Aplan steps<CR>')
      editor:sees('▸ F 2  ⇒ number')
      editor:type('>')
      editor:sees('Steps › F')
      editor:sees('⍵+1  ⇒ number\n    3')
      click(editor, '▸ (+/÷≢)', 2)
      editor:sees('Steps › F 2 › (+/÷≢)⍳n')
      editor:type('<lt>')
      editor:finds("vim.fn.getline('.')", '▸ (+/÷≢)⍳n  ⇒ number')
      -- An edit in the entered function keeps the trail.
      editor:type('gg<CR>$r5')
      editor:sees('⍵+5  ⇒ number\n    7')
      click(editor, 'Steps ›', 1)
      editor:sees('1+F 2  ⇒ number\n    5')
    end,
  },
  {
    'the calls that led to an error are in the floating window and the location list',
    text = "Inner←{\n    ⍵+1 2\n}\nOuter 1 2 3",
    files = { ['Outer.aplf'] = 'Outer←{\n    1+Inner ⍵\n}' },
    project = '',
    function(editor)
      editor:finds('#vim.diagnostic.get(0, { lnum = 1 })', 1)
      editor:type('j<C-w>d')
      editor:sees('Outer.aplf:2')
      editor:type(':Aplan stack<CR>/Outer.aplf<CR><CR>')
      editor:finds("{ vim.fn.expand('%:t'), vim.fn.line('.') }", { 'Outer.aplf', 2 })
    end,
  },
  {
    'a sample call is coloured as code, and a heading is not',
    text = "⍝ >>> F 12 ⍝ twelve\n⍝ >>> 12 <<<",
    function(editor)
      local group = "vim.fn.synIDattr(vim.fn.synID(%d, %d, 1), 'name')"
      for _, case in ipairs({ { 1, 5, 'aplSamplePrompt' }, { 1, 11, 'aplNumber' }, { 1, 20, 'aplComment' },
        { 2, 9, 'aplComment' } }) do
        editor:finds(group:format(case[1], case[2]), case[3])
      end
    end,
  },
}

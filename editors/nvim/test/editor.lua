-- A real Neovim in a process of its own, driven by keys and read from its screen.

local patience_ms = tonumber(vim.env.APLAN_PATIENCE_MS) or 120000
local plugin = vim.fn.getcwd()

---@class aplan.test.Editor
---@field private channel integer
---@field folder string
local Editor = {}
Editor.__index = Editor

---@class aplan.test.Setup
---@field text? string The file that is opened.
---@field name? string
---@field init? string The user's init.lua.
---@field project? string The text of aplan.toml.
---@field files? table<string, string> Other files, by their paths.
---@field without_server? boolean

---Starts Neovim as a user has it: the plugin is a package, and the server is on PATH.
---@param setup aplan.test.Setup
---@return aplan.test.Editor
function Editor.start(setup)
  local folder, name = vim.fn.tempname(), setup.name or 'a.apl'
  local packages = folder .. '/data/nvim/site/pack/aplan/start'
  for _, path in ipairs({ packages, folder .. '/bin', folder .. '/config/nvim' }) do
    vim.fn.mkdir(path, 'p')
  end
  assert(vim.uv.fs_symlink(plugin, packages .. '/aplan'))
  if not setup.without_server then
    assert(vim.uv.fs_symlink(assert(vim.env.APLAN_BINARY, 'APLAN_BINARY is not set'), folder .. '/bin/aplan'))
  end
  vim.fn.writefile(vim.split(setup.text or '', '\n'), folder .. '/' .. name)
  vim.fn.writefile(vim.split(setup.init or '', '\n'), folder .. '/config/nvim/init.lua')
  if setup.project then
    vim.fn.writefile(vim.split(setup.project, '\n'), folder .. '/aplan.toml')
  end
  for path, text in pairs(setup.files or {}) do
    vim.fn.mkdir(vim.fs.dirname(folder .. '/' .. path), 'p')
    vim.fn.writefile(vim.split(text, '\n'), folder .. '/' .. path)
  end

  local env = { PATH = folder .. '/bin' }
  for _, kind in ipairs({ 'config', 'data', 'state', 'cache' }) do
    env[('XDG_%s_HOME'):format(kind:upper())] = folder .. '/' .. kind
  end
  -- A tall command line keeps a long message from waiting for Enter.
  local screen = 'set lines=32 columns=100 cmdheight=2'
  local command = { vim.v.progpath, '--embed', '--headless', '-n', '--cmd', screen, name }
  local channel = vim.fn.jobstart(command, { rpc = true, cwd = folder, env = env })
  return setmetatable({ channel = channel, folder = folder }, Editor)
end

function Editor:stop()
  vim.fn.jobstop(self.channel)
  vim.fn.jobwait({ self.channel }, patience_ms)
end

---@param keys string In Vim's notation.
function Editor:type(keys)
  vim.rpcrequest(self.channel, 'nvim_input', keys)
end

---Types text as it stands, a key at a time.
---@param text string
---@param ms_per_key integer
function Editor:type_text(text, ms_per_key)
  for _, character in ipairs(vim.fn.split(text, [[\zs]])) do
    self:type(({ ['\n'] = '<CR>', ['<'] = '<lt>' })[character] or character)
    vim.uv.sleep(ms_per_key)
  end
end

---@param expression string Lua.
---@return any
function Editor:evaluate(expression)
  -- Neovim answers nothing while it waits at a prompt or for the rest of a command.
  assert(
    vim.wait(patience_ms, function()
      local state = vim.rpcrequest(self.channel, 'nvim_get_mode')
      if state.blocking and state.mode == 'r' then
        self:type('<CR>')
      end
      return not state.blocking
    end, 20),
    'Neovim is waiting for a key'
  )
  return vim.rpcrequest(self.channel, 'nvim_exec_lua', 'return ' .. expression, {})
end

---@return string
function Editor:screen()
  return self:evaluate([[(function()
    vim.cmd.redraw()
    local rows = {}
    for row = 1, vim.o.lines do
      local cells = {}
      for column = 1, vim.o.columns do
        cells[column] = vim.fn.screenstring(row, column)
      end
      rows[row] = table.concat(cells):gsub(' +$', '')
    end
    return table.concat(rows, '\n')
  end)()]])
end

---@param wanted string What is awaited, for the failure message.
---@param probe fun(): boolean, any Whether it has come, and what is there now.
function Editor:await(wanted, probe)
  local deadline = vim.uv.hrtime() + patience_ms * 1e6
  repeat
    local arrived, found = probe()
    if arrived then
      return
    elseif vim.uv.hrtime() > deadline then
      found = found == nil and '' or '\nfound ' .. vim.inspect(found)
      error(('expected %s%s\non this screen:\n%s'):format(wanted, found, self:screen()), 3)
    end
  until vim.wait(50)
end

---Whether the lines of `block` stand under one another, starting in one column.
---@param screen string
---@param block string
---@return boolean
local function holds(screen, block)
  local rows, lines = vim.split(screen, '\n'), vim.split(block, '\n')
  for top, row in ipairs(rows) do
    local byte = row:find(lines[1], 1, true)
    local column = byte and vim.fn.strchars(row:sub(1, byte - 1))
    if column and vim.iter(ipairs(lines)):all(function(index, line)
      return vim.startswith(vim.fn.strcharpart(rows[top + index - 1] or '', column), line)
    end) then
      return true
    end
  end
  return false
end

---@param block string
function Editor:sees(block)
  self:await('to see\n' .. block, function()
    return holds(self:screen(), block)
  end)
end

---@param block string
function Editor:sees_no(block)
  self:await('not to see\n' .. block, function()
    return not holds(self:screen(), block)
  end)
end

---@param expression string Lua.
---@param expected any
function Editor:finds(expression, expected)
  self:await(expression .. ' to be ' .. vim.inspect(expected), function()
    local found = self:evaluate(expression)
    return vim.deep_equal(found, expected), found
  end)
end

---@param text string
function Editor:holds_text(text)
  self:finds("vim.fn.getline(1, '$')", vim.split(text, '\n'))
end

---@param text string
function Editor:was_told(text)
  self:await('the message ' .. text, function()
    local messages = self:evaluate("vim.fn.execute('messages')")
    return messages:find(text, 1, true) ~= nil, messages
  end)
end

function Editor:await_server()
  self:finds("#vim.lsp.get_clients({ name = 'aplan', bufnr = 0 })", 1)
end

return Editor

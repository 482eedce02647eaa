-- Shows the whole array at the cursor in a scratch window.
local server = require('aplan.server')
local style = require('aplan.style')

local api = vim.api
local M = {}

---The most cells that the server puts in one window.
local largest = { row = 0, column = 0, rows = 500, columns = 200 }

---@type integer?
local scratch

---@param name? string A style.
---@return string heading
---@return string[] lines
local function whole_array(name)
  local view = server.request_at_cursor('aplan/array', { style = name, window = largest })
  local facts = table.concat({ view.summary, unpack(view.notes or {}) }, ' · ')
  local heading = view.title == '' and facts or view.title .. ' · ' .. facts
  if view.window.rows >= view.rows and view.window.columns >= view.columns then
    return heading, view.lines
  end
  local complete, result = pcall(server.request_at_cursor, 'aplan/text', { format = 'display', style = name })
  if complete then
    return heading, vim.split(result.text:gsub('\n$', ''), '\n')
  end
  return ('%s · first %d×%d only: %s'):format(heading, view.window.rows, view.window.columns, result), view.lines
end

---@param name? string A style; by default that of the previews.
function M.open(name)
  local heading, lines = whole_array(name or style.chosen)
  local buffer = api.nvim_create_buf(false, true)
  api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].bufhidden = 'wipe'
  vim.keymap.set('n', 'q', '<C-w>c', { buffer = buffer, nowait = true, desc = 'Close the array' })

  local window = scratch and vim.fn.bufwinid(scratch) or -1
  if window == -1 then
    window = api.nvim_open_win(buffer, false, { split = 'below' })
  end
  scratch = buffer
  api.nvim_win_set_buf(window, buffer)
  api.nvim_set_current_win(window)
  api.nvim_buf_set_name(buffer, 'aplan://array/' .. buffer)
  for _, option in ipairs({ 'wrap', 'number', 'relativenumber', 'list', 'spell' }) do
    vim.wo[window][0][option] = false
  end
  -- The bar reads `%` as the start of an expression, and a heading holds the user's text.
  vim.wo[window][0].winbar = heading:gsub('%%', '%%%%') .. '%<'
  api.nvim_win_set_height(window, math.min(#lines + 1, math.floor(vim.o.lines / 2)))
  vim.bo[buffer].filetype = 'aplan-array'
end

return M

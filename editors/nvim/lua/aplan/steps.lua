-- `:Aplan steps`: each application in the statement at the cursor, with its value.
local scratch = require('aplan.scratch')
local server = require('aplan.server')
local style = require('aplan.style')

local api = vim.api
local M = {}

local namespace = api.nvim_create_namespace('aplan.steps')

---@class aplan.StepLine
---@field text string
---@field highlight? string
---@field range lsp.Range The source of its step.

---@param steps table[]
---@return aplan.StepLine[]
local function lines_of(steps)
  local lines = {}
  for _, step in ipairs(steps) do
    local function add(text, highlight)
      lines[#lines + 1] = { text = text, highlight = highlight, range = step.range }
    end
    add(step.summary == '' and step.source or step.source .. '  ⇒ ' .. step.summary, 'Title')
    for _, line in ipairs(step.lines) do
      add('    ' .. line)
    end
    if step.error then
      add('    ✗ ' .. step.error, 'DiagnosticError')
    elseif step.unknown then
      add('    Unknown: ' .. step.unknown, 'Comment')
    end
  end
  return lines
end

---@param name? string A style; by default that of the previews.
function M.open(name)
  ---@param ask aplan.Ask
  local function at_cursor(ask)
    local buffer = api.nvim_get_current_buf()
    local params = vim.tbl_extend('error', server.cursor(), { style = name or style.chosen })
    return ask('aplan/steps', params, buffer), buffer
  end
  local first, source = at_cursor(server.request)
  local lines = lines_of((first or error('the statement at the cursor computes no value', 0)).steps)
  local view = scratch.open('steps', #lines)
  local version

  local function show(answer, buffer)
    if not answer then
      return
    end
    lines, source, version = lines_of(answer.steps), buffer, answer.version
    view:show({ 'Steps, from right to left', unpack(answer.notes) }, vim.tbl_map(function(line)
      return line.text
    end, lines))
    api.nvim_buf_clear_namespace(view.buffer, namespace, 0, -1)
    for index, line in ipairs(lines) do
      local highlight = { end_col = #line.text, hl_group = line.highlight }
      api.nvim_buf_set_extmark(view.buffer, namespace, index - 1, 0, highlight)
    end
  end
  show(first, source)
  view:follow(function(ask)
    show(at_cursor(ask))
  end)
  view:map('<CR>', 'Go to the source of the step', function()
    if vim.lsp.util.buf_versions[source] ~= version then
      return vim.notify('aplan: the text has changed since these steps')
    end
    view:jump(source, lines[vim.fn.line('.')].range)
  end)
end

return M

-- Neovim draws all inlay hints alike, so those that say why a value is unknown are drawn here.
local api = vim.api
local M = {}

local namespace = api.nvim_create_namespace('aplan.unknown')

---@param buffer integer
---@param hints lsp.InlayHint[]
local function draw(buffer, hints)
  api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for _, hint in ipairs(hints) do
    local label = type(hint.label) == 'string' and hint.label or hint.data.unknown
    api.nvim_buf_set_extmark(buffer, namespace, hint.position.line, 0, {
      -- At the end of the line, it is cut at the window's edge and never wraps.
      virt_text = { { label, 'AplanUnknown' } },
      virt_text_pos = 'eol',
      strict = false,
    })
  end
end

---@param hint lsp.InlayHint
---@return boolean
local function is_unknown(hint)
  return type(hint.data) == 'table' and hint.data.unknown ~= nil
end

---@param hint lsp.InlayHint
---@return table
local function summary(hint)
  return { hint.position.line, hint.position.character, hint.label }
end

---Whether other hints have already come for this version of the buffer.
---@param hints lsp.InlayHint[]?
---@param context lsp.HandlerContext
---@return boolean
local function replaces_others(hints, context)
  if not (hints and api.nvim_buf_is_loaded(context.bufnr)) then
    return false
  end
  local variables, hash = vim.b[context.bufnr], vim.fn.sha256(vim.json.encode(vim.tbl_map(summary, hints)))
  local last = variables.aplan_last_hints
  variables.aplan_last_hints = { version = context.version, hash = hash }
  return last ~= nil and last.version == context.version and last.hash ~= hash
end

---The handler of `textDocument/inlayHint`.
---@type lsp.Handler
function M.received(failure, hints, context)
  local buffer = context.bufnr
  if hints and api.nvim_buf_is_loaded(buffer) and vim.lsp.util.buf_versions[buffer] == context.version then
    draw(buffer, vim.tbl_filter(is_unknown, hints))
  end
  local others = hints and vim.tbl_filter(function(hint)
    return not is_unknown(hint)
  end, hints)
  local is_replacement = replaces_others(others, context)
  vim.lsp.handlers[context.method](failure, others, context)
  -- Neovim draws a line's hints once for each version and refresh. If the screen was redrawn while
  -- these were on their way, it has drawn the old ones, and only another refresh replaces them.
  if is_replacement then
    vim.lsp.handlers['workspace/inlayHint/refresh'](nil, nil, context)
  end
end

-- No event tells that hints were turned off or that the server has gone, but a redraw follows both.
api.nvim_set_decoration_provider(namespace, {
  on_win = function(_, _, buffer)
    if not (vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) and require('aplan.server').clients(buffer)[1]) then
      api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
    end
    return false
  end,
})

return M

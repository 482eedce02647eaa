local M = {}

---Calls `action`, and shows what it raises as a message.
---@param action function
---@param ... any Its arguments.
function M.showing_errors(action, ...)
  local done, problem = pcall(action, ...)
  if not done then
    -- An error raised inside a command would come with a stack trace.
    vim.schedule(function()
      vim.notify('aplan: ' .. problem, vim.log.levels.ERROR)
    end)
  end
end

return M

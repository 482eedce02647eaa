-- The folder that the server takes for a buffer's project.

local M = {}

-- The repository first, so that a rename reaches the tests beside a linked folder.
local usual_markers = { '.git', 'aplan.toml', '.linkconfig' }

---Whether the folder is the home or Documents folder. A `.linkconfig` there marks no project.
---@param folder string
---@return boolean
local function is_shared(folder)
  local home = vim.fs.normalize(vim.uv.os_homedir() or '')
  return vim.list_contains({ home, home .. '/Documents', home .. '/OneDrive/Documents' }, folder)
end

---@param buffer integer
---@param markers? (string|string[])[] The user's own, in the order of preference.
---@return string?
function M.find(buffer, markers)
  for _, marker in ipairs(markers or usual_markers) do
    local folder = vim.fs.root(buffer, marker)
    if folder and not is_shared(folder) then
      return folder
    end
  end
end

return M

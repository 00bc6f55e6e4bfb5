---@meta steer.love

---@type steer.Love
local module = ...

return module

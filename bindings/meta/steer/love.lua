---@meta steer.love

return {} --[[@as steer.Love]]

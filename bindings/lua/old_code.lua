-- Finds a function that a scene keeps in its state, where a reload cannot replace it.
local part = ...
local find_place = part "find_in_state"

local MOST_TABLES = 10000 -- searched at each reload

---@param value any
---@return boolean
local function is_code(value) return type(value) == "function" or type(value) == "thread" end

--- The path to a function inside `state`, or nil.
---@param state table
---@param classes table<table, string>? whose code is replaced
---@return string?
return function(state, classes) return (find_place(state, is_code, MOST_TABLES, classes)) end

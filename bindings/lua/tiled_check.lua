-- Checked reading of a Tiled export's fields. `where` names the layer, object or tile for a message.
local check = {}

---@param value any
---@return string
function check.shown(value)
  if type(value) == "string" then return "'" .. value:sub(1, 60) .. "'" end
  return (type(value) == "number" or type(value) == "boolean") and tostring(value) or type(value)
end

---@param where string
---@param why string
function check.fail(where, why) error(where .. ": " .. why, 0) end

---@param where string
---@param key string
---@param wanted string
---@param value any
---@param advice? string
function check.wrong(where, key, wanted, value, advice)
  check.fail(where, ("'%s' must be %s, got %s%s"):format(key, wanted, check.shown(value), advice or ""))
end

--- A field of one Lua type, which must be there unless it has a default.
---@param kind type
---@param wanted string
---@param accepts? fun(value: any): boolean
---@return fun(where: string, holder: table, key: string, default?: any): any
local function reader(kind, wanted, accepts)
  return function(where, holder, key, default)
    local value = holder[key]
    if value == nil then value = default end
    if type(value) ~= kind or (accepts and not accepts(value)) then check.wrong(where, key, wanted, value) end
    return value
  end
end

---@param list table
---@return boolean
local function holds_tables(list)
  local count = 0
  for _ in pairs(list) do
    count = count + 1
    if type(list[count]) ~= "table" then return false end
  end
  return true
end

check.string = reader("string", "a string")
check.table = reader("table", "a table")
check.list = reader("table", "a list of tables", holds_tables)
check.number = reader("number", "a finite number", function(n) return n - n == 0 end)
check.size = reader("number", "a number above 0", function(n) return n - n == 0 and n > 0 end)
check.whole = reader("number", "a whole number", function(n) return n % 1 == 0 and n > -2 ^ 32 and n < 2 ^ 32 end)
check.count = reader("number", "a whole number from 0", function(n) return n % 1 == 0 and n >= 0 and n < 2 ^ 31 end)

return check

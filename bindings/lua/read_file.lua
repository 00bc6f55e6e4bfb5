-- All the bytes of a file, through `io`.

---@param path string
---@return string?
return function(path)
  local file = io.open(path, "rb")
  if not file then return nil end
  local bytes = file:read "*a"
  file:close()
  return bytes
end

-- Runs a scene's code, and says where it failed.
--
-- The code runs in a coroutine: unlike xpcall's handler, that leaves a stack to look at even after
-- memory has run out, and the host's own hooks and frames stay out of it.
local part = ...
local text = part "text"
local create, resume, yield, close = coroutine.create, coroutine.resume, coroutine.yield, coroutine.close

local FRAMES, DEEPEST, DONE = 12, 200, {}

---@param value any
---@return string
local function message_of(value)
  if type(value) == "string" or type(value) == "number" then return tostring(value) end
  local meta = getmetatable(value)
  if type(meta) == "table" and rawget(meta, "__tostring") then
    local ok, shown = resume(create(function() return tostring(value) end))
    if ok and type(shown) == "string" then return shown end
  end
  return "error with a " .. type(value) .. " value"
end

---@param thread thread
---@param program steer.Program
---@return string[] traceback
---@return string? file of the innermost frame in the scene's own files
---@return integer? line
local function trace(thread, program)
  local lines, file, line = {}, nil, nil
  for level = 0, DEEPEST do
    local frame = debug.getinfo(thread, level, "Sln")
    if not frame then break end
    local own = program.paths[frame.short_src]
    if own and not file then
      file, line = own, math.max(frame.currentline, 1)
    end
    if frame.currentline > 0 and not frame.source:find "^=steer/" and #lines <= FRAMES then
      local name = frame.name and frame.name ~= "work" and frame.name ~= "chunk" and ": in " .. frame.name or ""
      lines[#lines + 1] = #lines == FRAMES and "..." or (own or frame.short_src) .. ":" .. frame.currentline .. name
    end
  end
  return lines, file, line
end

---@param thread thread
---@param value any
---@param program steer.Program
---@return steer.Fault
local function describe(thread, value, program)
  local traceback, file, line = trace(thread, program)
  local reason = message_of(value)
  local named, number, rest = reason:match "^(.-):(%d+): (.*)$"
  local own = named and (program.paths[named] or program.files[named] ~= nil and named)
  if own then
    file, line, reason = own, tonumber(number), rest
  elseif named and named:find "^steer/" then
    reason = rest
  end
  file, line = file or program.path, line or 1
  return {
    message = ("%s:%d: "):format(file, line) .. reason,
    reason = reason,
    file = file,
    line = line,
    text = program.sources[file] and text.line(program.sources[file], line),
    traceback = traceback,
  }
end

local function serve(work, a, b, c, d)
  while true do
    work, a, b, c, d = yield(DONE, (work(a, b, c, d)))
  end
end

--- Gives a function that calls `work` and returns nil and its result, or a fault.
---@return fun(program: steer.Program, work: function, ...): steer.Fault?, any
return function()
  local idle
  return function(program, work, a, b, c, d)
    local worker = idle or create(serve)
    idle = nil
    local ok, signal, result = resume(worker, work, a, b, c, d)
    if ok and signal == DONE then
      idle = worker
      return nil, result
    end
    local fault = describe(worker, ok and "a scene cannot yield outside a coroutine of its own" or signal, program)
    if close then resume(create(function() close(worker) end)) end
    return fault
  end
end

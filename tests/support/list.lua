-- All that an iterator gives.
return function(iterator)
  local found = {}
  for item in iterator do
    found[#found + 1] = item
  end
  return found
end

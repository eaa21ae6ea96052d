-- Asks for the paths in a file, in turn, from a given line on. With a second file, it posts that
-- file's text instead, with each {n} replaced by the request's number.
local paths, template, sent = {}, nil, 0

function init(args)
  for path in io.lines(args[1]) do paths[#paths + 1] = wrk.format("GET", path) end
  sent = tonumber(args[2])
  if args[3] then
    template = io.open(args[3]):read("*a")
    target = io.open(args[1]):read("*l")
  end
end

function request()
  sent = sent + 1
  if template then return wrk.format("POST", target, nil, (template:gsub("{n}", sent))) end
  return paths[(sent - 1) % #paths + 1]
end

function done(summary)
  local e = summary.errors
  local failed = e.connect + e.read + e.write + e.status + e.timeout
  print(string.format("[%d, %d, %d]", summary.requests, summary.duration, failed))
end

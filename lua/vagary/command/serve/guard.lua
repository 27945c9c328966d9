-- Which requests the server will look at. Any page open in the browser can send requests to a
-- loopback port, or point its own host name there, so each must show that it is from ours.
local guard = {}

local IS_LOOPBACK = { ["127.0.0.1"] = true, localhost = true, ["[::1]"] = true }

--- A request, with its headers by lower-case name. A repeated name has its values joined.
---@class vagary.serve.Request
---@field method string
---@field path string
---@field query table<string, string>
---@field headers table<string, string>
---@field crowded boolean whether it had too many headers or arguments to list
---@field length integer of the body; -1 if not stated
---@field body? string nil until it has been admitted

--- Whether a Host names the loopback address. Its port is not ours if it has been forwarded.
---@param host? string
---@return boolean
local function is_loopback(host)
  return host ~= nil and IS_LOOPBACK[host:lower():gsub(":%d+$", "")] == true
end

--- Why a request is refused whatever it asks for, if it is.
---@param request vagary.serve.Request
---@return integer? status
---@return string? reason
function guard.refusal(request)
  local headers = request.headers
  local site, origin = headers["sec-fetch-site"], headers.origin
  local visiting = request.path == "/" and headers["sec-fetch-dest"] == "document"
  if request.crowded then
    return 431, "too many headers or arguments"
  elseif not is_loopback(headers.host) then
    return 403, "the Host is not this server"
  elseif origin and origin:lower() ~= "http://" .. headers.host:lower() then
    return 403, "the Origin is not this server"
  elseif site and site ~= "same-origin" and site ~= "none" and not visiting then
    return 403, "the request comes from another site"
  elseif request.length < 0 then
    return 411, "the request must state its Content-Length"
  end
end

return guard

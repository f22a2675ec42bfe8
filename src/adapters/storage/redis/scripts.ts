import { MARK_LIFETIME } from '../marks.ts';

/*
 * Each script is one atomic step, and its key is the prefix of one client's keys:
 *
 *   entry:<name>    a hash: the record, its labels, and when it was asked for
 *   label:<label>   the names of the label's entries. Every entry also has the label `*`
 *   kind:<letter>   the names or the patterns in use, for the invalidations that test each one
 *   marks           the marks
 *
 * The last three are sorted sets, scored by when a member expires or by when a mark was left, in Redis's own time.
 */
const SHARED = `
local prefix = KEYS[1]
local time = redis.call('TIME')
local now = time[1] * 1000 + time[2] / 1000

local function entryKey(name) return prefix .. 'entry:' .. name end
local function labelKey(label) return prefix .. 'label:' .. label end
local marksKey = prefix .. 'marks'

local function kindKey(label)
  local kind = string.sub(label, 1, 1)
  return (kind == 'n' or kind == 'p') and prefix .. 'kind:' .. kind
end

local function labelsOf(name)
  return cjson.decode(redis.call('HGET', entryKey(name), 'labels') or '[]')
end

local function drop(name)
  for _, label in ipairs(labelsOf(name)) do
    redis.call('ZREM', labelKey(label), name)
    if kindKey(label) and redis.call('EXISTS', labelKey(label)) == 0 then redis.call('ZREM', kindKey(label), label) end
  end
  redis.call('UNLINK', entryKey(name))
end
`;

/** An entry whose index Redis has evicted is a miss, since an invalidation would not have found it. */
export const READ = `${SHARED}
local name = ARGV[1]
for _, label in ipairs(labelsOf(name)) do
  local isListed = redis.call('ZSCORE', labelKey(label), name)
  if not isListed or (kindKey(label) and not redis.call('ZSCORE', kindKey(label), label)) then return { time } end
end
return { time, redis.call('HGET', entryKey(name), 'record') or nil }
`;

/** Lua has no RegExp. For an entry with patterns it stores nothing yet if it has marks to return for testing. */
export const WRITE = `${SHARED}
local name, record, labels, askedAt, latestAskedAt, keepUntil, against, tested = unpack(ARGV)

for _, mark in ipairs(cjson.decode(against)) do
  if tonumber(redis.call('ZSCORE', marksKey, mark) or 0) > tonumber(askedAt) then return {} end
end
local storedAskedAt = tonumber(redis.call('HGET', entryKey(name), 'askedAt') or 0)
if storedAskedAt > tonumber(latestAskedAt) and storedAskedAt <= now + 1 then return {} end

if tested then
  local isTested, untested = {}, {}
  for _, mark in ipairs(cjson.decode(tested)) do isTested[mark] = true end
  for _, mark in ipairs(redis.call('ZRANGEBYSCORE', marksKey, '(' .. askedAt, '+inf')) do
    if string.sub(mark, 1, 1) == 's' and not isTested[mark] then table.insert(untested, mark) end
  end
  if untested[1] then return untested end
end

local function enlist(key, ...)
  redis.call('ZREMRANGEBYSCORE', key, '-inf', now)
  local isNew = redis.call('ZADD', key, ...) == 1
  redis.call('PEXPIREAT', key, redis.call('ZRANGE', key, -1, -1, 'WITHSCORES')[2])
  return isNew
end

-- A full Redis refuses a script's first write only, so that one must be the write that needs room.
redis.call('HSET', entryKey(name), 'askedAt', askedAt)
drop(name)
redis.call('HSET', entryKey(name), 'record', record, 'labels', labels, 'askedAt', askedAt)
redis.call('PEXPIREAT', entryKey(name), keepUntil)
for _, label in ipairs(cjson.decode(labels)) do
  -- Entries that a label had before it was evicted from its kind may have been passed by.
  if kindKey(label) and enlist(kindKey(label), 'GT', keepUntil, label) then redis.call('UNLINK', labelKey(label)) end
  enlist(labelKey(label), keepUntil, name)
end
return {}
`;

/** Returns the labels of the kind to scan. */
export const REMOVE = `${SHARED}
local removal = cjson.decode(ARGV[1])

local function isSpared(name)
  for _, spared in ipairs(removal.spared.names) do
    if spared == name then return true end
  end
  for _, label in ipairs(removal.spared.labels) do
    if redis.call('ZSCORE', labelKey(label), name) then return true end
  end
end

for _, name in ipairs(removal.names) do drop(name) end
for _, label in ipairs(removal.labels) do
  for _, name in ipairs(redis.call('ZRANGE', labelKey(label), 0, -1)) do
    if not isSpared(name) then
      drop(name)
      redis.call('ZREM', labelKey(label), name)
    end
  end
end

if removal.marks[1] then
  redis.call('ZREMRANGEBYSCORE', marksKey, '-inf', now - ${MARK_LIFETIME})
  for _, mark in ipairs(removal.marks) do redis.call('ZADD', marksKey, now, mark) end
  redis.call('PEXPIRE', marksKey, ${MARK_LIFETIME})
end
return removal.scan and redis.call('ZRANGEBYSCORE', kindKey(removal.scan), now, '+inf') or {}
`;

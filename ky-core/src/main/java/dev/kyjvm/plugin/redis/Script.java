package dev.kyjvm.plugin.redis;

/**
 * What the store runs in Redis. The keys of one script share a hash tag, so a cluster keeps them on one node.
 *
 * <p>A resource has an index: a sorted set of its other keys, by their expiry. An invalidation deletes whatever the
 * index lists, also on a machine with release 0.1.0. Redis may evict any key at any time, so a key counts only while
 * the index lists it. A variant has its entry, and while requests are in flight a sorted set of their reservations.
 *
 * <p>A full Redis refuses a script only at its first write. So a script that adds data must begin its writes with that.
 */
enum Script {
    /** Fails on a replica, which would take no invalidation. KEYS: any key of the node. */
    PROBE(Lua.REQUIRE_PRIMARY + "return 0"),

    /** KEYS: index, entry. */
    GET(Lua.REQUIRE_PRIMARY + """
            if redis.call('ZSCORE', KEYS[1], KEYS[2]) then return redis.call('GET', KEYS[2]) end
            redis.call('DEL', KEYS[2])
            return false"""),

    /** KEYS: index, entry. ARGV: the entry, its retention. */
    PUT(Lua.INDEX + """
            redis.call('SET', KEYS[2], ARGV[1], 'PX', ARGV[2])
            list(KEYS[2], ARGV[2])
            return 0"""),

    /** KEYS: index, entry, reservations. ARGV: the reservation, its life. */
    RESERVE(Lua.INDEX + """
            local listed = redis.call('ZSCORE', KEYS[1], KEYS[3])
            list(KEYS[3], ARGV[2])
            if not listed then redis.call('DEL', KEYS[3]) end
            local last = redis.call('ZRANGE', KEYS[3], -1, -1, 'WITHSCORES')[2] or 0
            redis.call('ZADD', KEYS[3], last + 1, ARGV[1])
            redis.call('PEXPIRE', KEYS[3], ARGV[2])
            return 0"""),

    /**
     * Also ends all earlier reservations. KEYS: index, entry, reservations. ARGV: the entry, its retention, the
     * reservation.
     */
    PUT_RESERVED(Lua.INDEX + """
            if not redis.call('ZSCORE', KEYS[1], KEYS[3]) then return 0 end
            local rank = redis.call('ZRANK', KEYS[3], ARGV[3])
            if rank then
              if ARGV[1] == '' then
                redis.call('DEL', KEYS[2])
                redis.call('ZREM', KEYS[1], KEYS[2])
              else
                redis.call('SET', KEYS[2], ARGV[1], 'PX', ARGV[2])
                list(KEYS[2], ARGV[2])
              end
              redis.call('ZREMRANGEBYRANK', KEYS[3], 0, rank)
            end
            if redis.call('EXISTS', KEYS[3]) == 0 then
              redis.call('ZREM', KEYS[1], KEYS[3])
              -- The reservations were evicted, so the entry may be the older reply.
              if not rank then redis.call('DEL', KEYS[2]) end
            end
            return 0"""),

    /** KEYS: index, entry, reservations. ARGV: the reservation. */
    RELEASE("""
            redis.call('ZREM', KEYS[3], ARGV[1])
            if redis.call('EXISTS', KEYS[3]) == 0 then redis.call('ZREM', KEYS[1], KEYS[3]) end
            return 0"""),

    /** KEYS: index. */
    INVALIDATE("""
            for _, key in ipairs(redis.call('ZRANGE', KEYS[1], 0, -1)) do redis.call('DEL', key) end
            return redis.call('DEL', KEYS[1])"""),

    /** KEYS: bucket, pause. ARGV: the capacity, tokens a second. */
    TAKE(Lua.NOW + """
            local pause = redis.call('PTTL', KEYS[2])
            if pause > 0 then return pause end
            local capacity, rate = tonumber(ARGV[1]), ARGV[2] / 1000
            local held = redis.call('HMGET', KEYS[1], 'tokens', 'at')
            local tokens = math.min(capacity, (held[1] or capacity) + math.max(0, now - (held[2] or now)) * rate)
            if tokens < 1 then return math.ceil((1 - tokens) / rate) end
            redis.call('HSET', KEYS[1], 'tokens', tokens - 1, 'at', now)
            redis.call('PEXPIRE', KEYS[1], math.ceil(capacity / rate))
            return 0"""),

    /** KEYS: pause. ARGV: its length. */
    PAUSE("""
            if redis.call('PTTL', KEYS[1]) < tonumber(ARGV[1]) then redis.call('SET', KEYS[1], 1, 'PX', ARGV[1]) end
            return 0""");

    final String text;

    Script(String text) {
        this.text = text;
    }

    /** What several scripts begin with. Times are in milliseconds. */
    private static final class Lua {
        static final String NOW = "local t = redis.call('TIME') local now = t[1] * 1000 + math.floor(t[2] / 1000)\n";
        // The key never exists, so this changes nothing, but it counts as a write.
        static final String REQUIRE_PRIMARY = "redis.call('DEL', KEYS[1] .. ':none')\n";
        static final String INDEX = NOW + """
                local function list(key, life)
                  redis.call('ZADD', KEYS[1], now + life, key)
                  redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', now)
                  if redis.call('PTTL', KEYS[1]) < tonumber(life) then redis.call('PEXPIRE', KEYS[1], life) end
                end
                """;

        private Lua() {}
    }
}

package dev.kyjvm.plugin.redis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The invalidations that Redis has not confirmed. Without them, it would serve outdated entries after an outage. */
final class Backlog {
    private static final int MOST_RESOURCES = 10_000;

    private final Map<String, Command> latestByKey = new HashMap<>();

    /** False where there is no room. */
    synchronized boolean add(Command command) {
        boolean fits = latestByKey.size() < MOST_RESOURCES || latestByKey.containsKey(command.key);
        if (fits) {
            latestByKey.put(command.key, command);
        }
        return fits;
    }

    /** A later command for the same key stays. */
    synchronized void settle(Command command) {
        latestByKey.remove(command.key, command);
    }

    synchronized List<Command> commands() {
        return new ArrayList<>(latestByKey.values());
    }
}

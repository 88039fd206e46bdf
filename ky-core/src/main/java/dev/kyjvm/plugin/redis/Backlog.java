package dev.kyjvm.plugin.redis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The invalidations that Redis has not confirmed. Without them, it would serve outdated entries after an outage. */
final class Backlog {
    private static final int MOST_RESOURCES = 10_000;

    private final Map<String, Command> latestByKey = new HashMap<>();

    /** Returns false if the backlog is full. */
    synchronized boolean add(Command command) {
        boolean fits = latestByKey.size() < MOST_RESOURCES || latestByKey.containsKey(command.key);
        if (fits) {
            latestByKey.put(command.key, command);
        }
        return fits;
    }

    /** Removes a command that Redis has confirmed. A later command for the same key stays. */
    synchronized void confirm(Command command) {
        latestByKey.remove(command.key, command);
    }

    synchronized List<Command> commands() {
        return new ArrayList<>(latestByKey.values());
    }
}

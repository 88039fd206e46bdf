package dev.kyjvm.internal.feature.cache;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** The order in which the requests now in flight were sent. It keeps nothing once they have ended. */
public final class ReplyOrder {
    private final Map<String, Set<Turn>> turnsByResource = new HashMap<>();

    /** The place of one request in that order. */
    public static final class Turn {
        final String resource;
        final String variant;
        volatile boolean invalidated;
        private boolean overtaken;

        private Turn(String resource, String variant) {
            this.resource = resource;
            this.variant = variant;
        }
    }

    public synchronized Turn begin(String resource, String variant) {
        Turn turn = new Turn(resource, variant);
        turnsByResource
                .computeIfAbsent(resource, first -> new LinkedHashSet<>())
                .add(turn);
        return turn;
    }

    /** Takes the right to store this request's reply, which earlier requests then lose. False if it is too late. */
    public synchronized boolean takeTurn(Turn turn) {
        Set<Turn> turns = turnsOf(turn.resource);
        if (turn.invalidated || turn.overtaken || !turns.contains(turn)) {
            return false;
        }
        for (Turn earlier : turns) {
            if (earlier.equals(turn)) {
                break;
            }
            earlier.overtaken |= earlier.variant.equals(turn.variant);
        }
        return true;
    }

    public synchronized void end(Turn turn) {
        turnsByResource.computeIfPresent(
                turn.resource, (key, rest) -> rest.remove(turn) && rest.isEmpty() ? null : rest);
    }

    public synchronized void invalidate(String resource) {
        turnsOf(resource).forEach(turn -> turn.invalidated = true);
    }

    private Set<Turn> turnsOf(String resource) {
        return turnsByResource.getOrDefault(resource, Collections.emptySet());
    }
}

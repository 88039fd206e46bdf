package dev.kyjvm.plugin.cache;

import dev.kyjvm.internal.feature.cache.ReplyOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

final class MemoryStore implements CacheStore {
    private static final CompletionStage<Boolean> DONE = CompletableFuture.completedFuture(true);

    private final int maxEntries;
    private final long maxBytes;
    private final Map<List<String>, byte[]> entries = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<String, Set<String>> variants = new HashMap<>();
    private final ReplyOrder order = new ReplyOrder();
    private long bytes;

    MemoryStore(int maxEntries, long maxBytes) {
        this.maxEntries = maxEntries;
        this.maxBytes = maxBytes;
    }

    @Override
    public synchronized CompletionStage<Optional<byte[]>> get(String resource, String variant) {
        return CompletableFuture.completedFuture(Optional.ofNullable(entries.get(Arrays.asList(resource, variant))));
    }

    @Override
    public synchronized CompletionStage<?> put(String resource, String variant, byte[] entry, Duration retention) {
        remove(resource, variant);
        if (entry.length > 0 && entry.length <= maxBytes) {
            entries.put(Arrays.asList(resource, variant), entry);
            variants.computeIfAbsent(resource, first -> new HashSet<>()).add(variant);
            bytes += entry.length;
        }
        while (entries.size() > maxEntries || bytes > maxBytes) {
            List<String> eldest = entries.keySet().iterator().next();
            remove(eldest.get(0), eldest.get(1));
        }
        return DONE;
    }

    @Override
    public synchronized CompletionStage<?> invalidate(String resource) {
        order.invalidate(resource);
        new ArrayList<>(variants.getOrDefault(resource, Collections.emptySet()))
                .forEach(variant -> remove(resource, variant));
        return DONE;
    }

    @Override
    public CompletionStage<Reservation> reserve(String resource, String variant) {
        ReplyOrder.Turn turn = order.begin(resource, variant);
        return CompletableFuture.completedFuture(new Reservation() {
            @Override
            public CompletionStage<?> put(byte[] entry, Duration retention) {
                synchronized (MemoryStore.this) {
                    boolean isNewest = order.takeTurn(turn);
                    release();
                    return isNewest ? MemoryStore.this.put(resource, variant, entry, retention) : DONE;
                }
            }

            @Override
            public void release() {
                order.end(turn);
            }
        });
    }

    private void remove(String resource, String variant) {
        byte[] removed = entries.remove(Arrays.asList(resource, variant));
        if (removed != null) {
            bytes -= removed.length;
            variants.computeIfPresent(resource, (key, rest) -> rest.remove(variant) && rest.isEmpty() ? null : rest);
        }
    }
}

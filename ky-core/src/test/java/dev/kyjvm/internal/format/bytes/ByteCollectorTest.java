package dev.kyjvm.internal.format.bytes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ByteCollectorTest {
    private static final int SIZE = 3_000_001;

    private final Random random = new Random(1);

    @Test
    void keepsWhatFitsWhateverWasExpected() {
        byte[] bytes = new byte[SIZE];
        random.nextBytes(bytes);
        for (int limit : new int[] {0, 100_000, SIZE - 1, SIZE, Integer.MAX_VALUE}) {
            for (int expected : new int[] {0, 1, 70_000, SIZE - 1, SIZE, SIZE + 1, 100 * SIZE}) {
                ByteCollector collector = new ByteCollector(limit, expected);
                // The second round uses the collector again.
                for (int largestChunk : new int[] {500, 200_000}) {
                    assertEquals(limit >= SIZE, addInChunks(collector, bytes, largestChunk));
                    assertArrayEquals(Arrays.copyOf(bytes, Math.min(limit, SIZE)), collector.take());
                }
            }
        }
    }

    private boolean addInChunks(ByteCollector collector, byte[] bytes, int largestChunk) {
        for (int position = 0; position < bytes.length; ) {
            int count = Math.min(random.nextInt(largestChunk), bytes.length - position);
            if (!collector.add(ByteBuffer.wrap(bytes, position, count))) {
                return false;
            }
            position += count;
        }
        return true;
    }
}

package dev.kyjvm.internal.format.json;

import dev.kyjvm.internal.format.bytes.Buffers;
import dev.kyjvm.internal.format.bytes.ByteCollector;
import dev.kyjvm.internal.format.json.ChunkedScanner.Boundary;
import dev.kyjvm.internal.format.json.JsonScanner.Malformed;
import dev.kyjvm.internal.format.text.LineSplitter;
import dev.kyjvm.internal.format.text.Splitter;
import dev.kyjvm.internal.format.text.TextDecoding;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the items of one array out of a JSON document, and holds one item at a time. The rest of the document is checked
 * and dropped. A document that is malformed or cut, or has no array at the path, is {@link Malformed}.
 */
public final class ArraySplitter implements Splitter<byte[]> {
    private static final int START_SIZE = 1024;

    private final ArrayPath path;
    private final @Nullable String contentType;
    private final ChunkedScanner scanner = new ChunkedScanner();
    private final ByteCollector start = new ByteCollector(START_SIZE);
    private ByteBuffer input = ByteBuffer.allocate(0);
    private boolean ended;

    /** How many of the open arrays and objects lie on the path. The root is the first, and the array the last. */
    private int depthOnPath;

    private int stepsFound;

    /** Of the next value, while an array is searched for a step. */
    private long index;

    /** Whether the latest key on the path is the step that is wanted there. */
    private boolean keyMatches;

    /** The item, or the key on the path, that is being read. */
    private @Nullable ByteCollector kept;

    private int keptFrom;

    /** A key that is not UTF-8 is read in the charset of the content type. */
    public ArraySplitter(ArrayPath path, @Nullable String contentType) {
        this.contentType = contentType;
        this.path = path;
    }

    @Override
    public void feed(ByteBuffer chunk) {
        input = chunk.slice();
        keptFrom = 0;
        scanner.feed(input);
        start.add(chunk.duplicate());
    }

    @Override
    public byte @Nullable [] next() throws IOException {
        for (Boundary boundary = scanner.next(); boundary != null; boundary = scanner.next()) {
            if (scanner.depth() > depthOnPath) {
                continue;
            }
            if (scanner.depth() < depthOnPath) {
                leavePath();
            } else if (!isInTheArray()) {
                search(boundary);
            } else if (boundary == Boundary.VALUE_START) {
                startKeeping(LineSplitter.LIMIT);
            } else {
                return takeKept();
            }
        }
        keepWhatWasRead();
        if (ended) {
            scanner.requireWhole();
        }
        return null;
    }

    @Override
    public void end() {
        ended = true;
    }

    /** The document's first bytes, which often explain why it is not what was expected. */
    public byte[] takeStart() {
        return start.take();
    }

    private boolean isInTheArray() {
        return depthOnPath > path.length();
    }

    private void search(Boundary boundary) throws IOException {
        int step = depthOnPath - 1;
        if (boundary == Boundary.KEY_START) {
            // A longer key is cut off, and the extra byte tells it from one that fits.
            startKeeping(path.longestSpelling(step) + 1);
        } else if (boundary == Boundary.KEY_END) {
            byte[] key = takeKept();
            keyMatches = key.length <= path.longestSpelling(step) && isKey(step, key);
        } else if (boundary == Boundary.VALUE_START && (depthOnPath == 0 || isWanted(step))) {
            enterPath(input.get(scanner.position()));
        }
    }

    private boolean isWanted(int step) throws Malformed {
        boolean wasFound = stepsFound > step;
        if (!scanner.isInObject()) {
            return !wasFound && path.isIndex(step, index++);
        }
        if (keyMatches && wasFound) {
            // A codec would take the last value, and the items of the first have been delivered.
            throw new Malformed("the JSON has " + path.placeAfter(step + 1) + " twice");
        }
        return keyMatches;
    }

    private void enterPath(byte first) throws Malformed {
        stepsFound = depthOnPath;
        if (stepsFound == path.length() && first != '[') {
            String advice = first == '{' ? ", but an object: give the path to the array in it" : "";
            throw new Malformed("the JSON at " + path.placeAfter(stepsFound) + " is not an array" + advice);
        }
        if (first != '[' && first != '{') {
            throw missingStep();
        }
        depthOnPath++;
        index = 0;
    }

    private void leavePath() throws Malformed {
        if (stepsFound < path.length()) {
            throw missingStep();
        }
        depthOnPath--;
    }

    private Malformed missingStep() {
        return new Malformed("the JSON has no " + path.placeAfter(stepsFound + 1));
    }

    private void startKeeping(long limit) {
        kept = new ByteCollector(limit);
        keptFrom = scanner.position();
    }

    private void keepWhatWasRead() throws TooLong {
        if (kept == null) {
            return;
        }
        ByteBuffer piece = input.duplicate();
        Buffers.limit(piece, scanner.position());
        Buffers.position(piece, keptFrom);
        keptFrom = scanner.position();
        if (!kept.add(piece) && isInTheArray()) {
            throw new TooLong("an item of the array");
        }
    }

    private byte[] takeKept() throws TooLong {
        keepWhatWasRead();
        byte[] bytes = Objects.requireNonNull(kept).take();
        kept = null;
        return bytes;
    }

    private boolean isKey(int step, byte[] key) throws IOException {
        try {
            JsonScanner string = new JsonScanner(TextDecoding.jsonAsUtf8(key, contentType));
            string.skipValue();
            return path.isKey(step, string.text());
        } catch (CharacterCodingException noText) {
            return false;
        }
    }
}

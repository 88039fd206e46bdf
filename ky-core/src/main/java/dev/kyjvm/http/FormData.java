package dev.kyjvm.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.internal.format.text.TextDecoding;
import java.io.File;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An immutable, ordered form of fields, files and JSON parts. {@link Body#multipart} sends one. */
public final class FormData {
    private static final FormData EMPTY = new FormData(Collections.emptyList());

    private final List<Part> parts;

    private FormData(List<Part> parts) {
        this.parts = Collections.unmodifiableList(parts);
    }

    public static FormData empty() {
        return EMPTY;
    }

    public static FormData of(List<Part> parts) {
        return new FormData(new ArrayList<>(parts));
    }

    /**
     * Text, numbers, booleans and enums become fields. A Path, File, byte array or InputStream becomes a file, and a
     * Body a part as it is. A collection repeats the name, null is left out, and any other value becomes JSON.
     */
    public static FormData of(Map<String, ? extends @Nullable Object> values) {
        List<Part> parts = new ArrayList<>();
        values.forEach((name, value) -> add(parts, name, value));
        return new FormData(parts);
    }

    public List<Part> parts() {
        return parts;
    }

    /** The first part of that name. */
    public @Nullable Part part(String name) {
        return parts.stream().filter(part -> part.name.equals(name)).findFirst().orElse(null);
    }

    /** The text of the first part of that name. */
    public @Nullable String get(String name) {
        Part part = part(name);
        return part == null ? null : part.text();
    }

    /** The text of every part of that name. */
    public List<String> values(String name) {
        List<String> values = new ArrayList<>();
        parts.stream().filter(part -> part.name.equals(name)).forEach(part -> values.add(part.text()));
        return Collections.unmodifiableList(values);
    }

    /** Appends a part, as do the other {@code with} methods. */
    public FormData with(Part part) {
        List<Part> copy = new ArrayList<>(parts);
        copy.add(part);
        return new FormData(copy);
    }

    public FormData withField(String name, String value) {
        return with(Part.field(name, value));
    }

    public FormData withFile(String name, Path file) {
        return with(Part.file(name, file));
    }

    public FormData withFile(String name, String fileName, Body content) {
        return with(Part.file(name, fileName, content));
    }

    public FormData withJson(String name, @Nullable Object value) {
        return with(Part.of(name, Body.json(value)));
    }

    public FormData without(String name) {
        List<Part> copy = new ArrayList<>(parts);
        copy.removeIf(part -> part.name.equals(name));
        return new FormData(copy);
    }

    /** Gives names only, since a value may be a secret. */
    @Override
    public String toString() {
        return "FormData" + parts;
    }

    private static void add(List<Part> parts, String name, @Nullable Object value) {
        if (value instanceof CharSequence
                || value instanceof Number
                || value instanceof Boolean
                || value instanceof Character
                || value instanceof Enum) {
            parts.add(Part.field(name, value.toString()));
        } else if (value instanceof Path file) {
            parts.add(Part.file(name, file));
        } else if (value instanceof File file) {
            parts.add(Part.file(name, file.toPath()));
        } else if (value instanceof byte[] bytes) {
            parts.add(Part.file(name, Part.UNNAMED_FILE, Body.of(bytes)));
        } else if (value instanceof InputStream stream) {
            parts.add(Part.file(name, Part.UNNAMED_FILE, Body.ofStream(stream)));
        } else if (value instanceof Collection<?> items) {
            items.forEach(item -> add(parts, name, item));
        } else if (value != null) {
            parts.add(Part.of(name, value instanceof Body body ? body : Body.json(value)));
        }
    }

    /** One entry of a form. */
    public static final class Part {
        /** What browsers call a file that has no name. */
        private static final String UNNAMED_FILE = "blob";

        private final String name;
        private final @Nullable String fileName;
        private final @Nullable String contentType;
        private final Body body;

        Part(String name, @Nullable String fileName, @Nullable String contentType, Body body) {
            if (body instanceof Body.Multipart) {
                throw new IllegalArgumentException("A form's part cannot be a form itself");
            }
            this.name = Objects.requireNonNull(name, "A part needs a name");
            this.fileName = fileName;
            this.contentType = contentType;
            this.body = body;
        }

        /** Text in UTF-8, with no type. */
        public static Part field(String name, String value) {
            return new Part(name, null, null, Body.of(value.getBytes(UTF_8)));
        }

        /** A part with the body's type and no file name. */
        public static Part of(String name, Body content) {
            return new Part(name, null, content.contentType(), content);
        }

        public static Part file(String name, Path file) {
            return file(name, String.valueOf(file.getFileName()), Body.of(file));
        }

        /** Its type is the body's, or else the one that the file name suggests. */
        public static Part file(String name, String fileName, Body content) {
            String type = content.contentType();
            return new Part(name, fileName, type == null ? FileTypes.of(fileName) : type, content);
        }

        public String name() {
            return name;
        }

        /** In a reply this is the server's text: check it before it becomes a path. */
        public @Nullable String fileName() {
            return fileName;
        }

        public @Nullable String contentType() {
            return contentType;
        }

        public Body body() {
            return body;
        }

        /** The content of a part that is in memory, as every part of a reply is. */
        public byte[] bytes() {
            return body.bytes();
        }

        /** Like {@link #bytes()}, in the part's charset or else UTF-8. */
        public String text() {
            byte[] bytes = bytes();
            return TextDecoding.decodeAs(bytes, TextDecoding.declaredCharset(contentType, bytes));
        }

        public Part withContentType(String contentType) {
            return new Part(name, fileName, HttpSyntax.headerValue("Content-Type", contentType), body);
        }

        public Part withBody(Body content) {
            return new Part(name, fileName, contentType, content);
        }

        @Override
        public String toString() {
            return name;
        }
    }
}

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

/**
 * An ordered list of fields, files and JSON parts, in which a name may repeat. It is immutable: each {@code with}
 * method returns a changed copy. {@link Body#multipart} sends a form, and {@link Response#formData} reads one.
 *
 * <pre>{@code
 * FormData form = FormData.empty().withField("title", "Ada").withFile("film", path);
 * api.post("films", o -> o.body(Body.multipart(form))).send();
 * }</pre>
 */
public final class FormData {
    private static final FormData EMPTY = new FormData(Collections.emptyList());

    private final List<Part> parts;

    private FormData(List<Part> parts) {
        this.parts = Collections.unmodifiableList(parts);
    }

    /** A form without parts, to which the {@code with} methods add. */
    public static FormData empty() {
        return EMPTY;
    }

    /** A form of these parts, in this order. The list is copied. */
    public static FormData of(List<Part> parts) {
        return new FormData(new ArrayList<>(parts));
    }

    /**
     * A form with a part for each entry, in the map's order of iteration. Text, numbers, booleans and enums become
     * fields. A {@code Path} or {@code File} becomes a file of that name, and a byte array or {@code InputStream} a
     * file named {@code blob}. A {@link Body} is sent as it is. A collection gives one part for each item, null gives
     * none, and any other value becomes JSON.
     */
    public static FormData of(Map<String, ? extends @Nullable Object> values) {
        List<Part> parts = new ArrayList<>();
        values.forEach((name, value) -> add(parts, name, value));
        return new FormData(parts);
    }

    /** All parts, in order. The list cannot be modified. */
    public List<Part> parts() {
        return parts;
    }

    /** The first part of that name, or null if there is none. Names are case-sensitive. */
    public @Nullable Part part(String name) {
        return parts.stream().filter(part -> part.name.equals(name)).findFirst().orElse(null);
    }

    /** The {@link Part#text} of the first part of that name, or null if there is none. */
    public @Nullable String get(String name) {
        Part part = part(name);
        return part == null ? null : part.text();
    }

    /** The {@link Part#text} of every part of that name, in order. The list is empty if there is none. */
    public List<String> values(String name) {
        List<String> values = new ArrayList<>();
        parts.stream().filter(part -> part.name.equals(name)).forEach(part -> values.add(part.text()));
        return Collections.unmodifiableList(values);
    }

    /** Appends a part. Earlier parts of the same name stay. */
    public FormData with(Part part) {
        List<Part> copy = new ArrayList<>(parts);
        copy.add(part);
        return new FormData(copy);
    }

    /** Appends a text field in UTF-8. */
    public FormData withField(String name, String value) {
        return with(Part.field(name, value));
    }

    /** Appends a file under its own file name. It is read while the form is sent. */
    public FormData withFile(String name, Path file) {
        return with(Part.file(name, file));
    }

    /** Appends the content as a file of that name. {@link Part#file(String, String, Body)} says which type it gets. */
    public FormData withFile(String name, String fileName, Body content) {
        return with(Part.file(name, fileName, content));
    }

    /** Appends a part of type {@code application/json}, which the call's codec writes. */
    public FormData withJson(String name, @Nullable Object value) {
        return with(Part.of(name, Body.json(value)));
    }

    /** Removes every part of that name. */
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

    /**
     * One field or file of a form. Immutable. Giving a multipart body as its content is an
     * {@code IllegalArgumentException}.
     */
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

        /** A text field in UTF-8, without a Content-Type or a file name. */
        public static Part field(String name, String value) {
            return new Part(name, null, null, Body.of(value.getBytes(UTF_8)));
        }

        /** A part with the body's type and no file name. */
        public static Part of(String name, Body content) {
            return new Part(name, null, content.contentType(), content);
        }

        /** A file under its own file name, with the type that its extension suggests. It is read while it is sent. */
        public static Part file(String name, Path file) {
            return file(name, String.valueOf(file.getFileName()), Body.of(file));
        }

        /**
         * The content as a file of that name. Its type is the body's, else the one that the file name suggests, else
         * {@code application/octet-stream}.
         */
        public static Part file(String name, String fileName, Body content) {
            String type = content.contentType();
            return new Part(name, fileName, type == null ? FileTypes.of(fileName) : type, content);
        }

        /** The name of the form's field, which is not the file name. */
        public String name() {
            return name;
        }

        /**
         * The file name, or null if the part is no file. In a reply the server chooses it, so check it before you use
         * it in a path.
         */
        public @Nullable String fileName() {
            return fileName;
        }

        /** The part's own Content-Type, or null if it has none, as with a plain field. */
        public @Nullable String contentType() {
            return contentType;
        }

        /** The content as a body, which can also be a file or a stream. */
        public Body body() {
            return body;
        }

        /**
         * A copy of the content. This works for every part of a reply.
         *
         * @throws IllegalStateException if the content is a file, a stream, or JSON that is not written yet
         */
        public byte[] bytes() {
            return body.bytes();
        }

        /** Like {@link #bytes()}, decoded in the part's charset or else as UTF-8. */
        public String text() {
            byte[] bytes = bytes();
            return TextDecoding.decodeAs(bytes, TextDecoding.declaredCharset(contentType, bytes));
        }

        /**
         * Returns a copy with this Content-Type.
         *
         * @throws IllegalArgumentException if the type is not a valid header value
         */
        public Part withContentType(String contentType) {
            return new Part(name, fileName, HttpSyntax.headerValue("Content-Type", contentType), body);
        }

        /** Returns a copy with this content. The part keeps its Content-Type, whatever type the new body has. */
        public Part withBody(Body content) {
            return new Part(name, fileName, contentType, content);
        }

        @Override
        public String toString() {
            return name;
        }
    }
}

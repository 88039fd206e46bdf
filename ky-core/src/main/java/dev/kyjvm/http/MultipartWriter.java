package dev.kyjvm.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;

/** Frames a form as browsers do. */
final class MultipartWriter {
    private MultipartWriter() {}

    /** The framing and the parts' own bodies, in the order of sending. */
    static List<Body> pieces(FormData form, String boundary) {
        List<Body> pieces = new ArrayList<>();
        String lineEnd = "";
        for (FormData.Part part : form.parts()) {
            String fileName = part.fileName();
            String type = part.contentType();
            pieces.add(
                    text(lineEnd + "--" + boundary + "\r\nContent-Disposition: form-data; name=" + quoted(part.name())
                            + (fileName == null ? "" : "; filename=" + quoted(fileName))
                            + (type == null ? "" : "\r\nContent-Type: " + HttpSyntax.headerValue("Content-Type", type))
                            + "\r\n\r\n"));
            pieces.add(part.body());
            lineEnd = "\r\n";
        }
        pieces.add(text(lineEnd + "--" + boundary + "--\r\n"));
        return pieces;
    }

    private static String quoted(String name) {
        return '"' + name.replace("\"", "%22").replace("\r", "%0D").replace("\n", "%0A") + '"';
    }

    private static Body text(String text) {
        return Body.of(text.getBytes(UTF_8));
    }
}

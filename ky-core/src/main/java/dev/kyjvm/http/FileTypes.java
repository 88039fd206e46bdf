package dev.kyjvm.http;

import java.net.URLConnection;

/** The media type that a file's name suggests. */
final class FileTypes {
    private FileTypes() {}

    static String of(String fileName) {
        // The JDK reads its argument as a URL, in which # and ? would hide the extension.
        int dot = fileName.lastIndexOf('.');
        String type = dot < 0 ? null : URLConnection.guessContentTypeFromName("file" + fileName.substring(dot));
        return type == null ? "application/octet-stream" : type;
    }
}

package dev.kyjvm.internal.engine.okhttp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.kyjvm.http.Url;
import java.util.List;
import okhttp3.HttpUrl;
import org.junit.jupiter.api.Test;

class HttpUrlsTest {
    private final HttpUrls urls = new HttpUrls();

    @Test
    void aUrlDoesNotDependOnTheOneBefore() {
        List<String> all = List.of(
                "http://a.test/x?secret=1",
                "http://a.test/",
                "http://a.test/?",
                "http://a.test//b.test/x",
                "http://a.test/x#part",
                "http://user:password@a.test/x",
                "http://a.test:443/x",
                "https://a.test/x",
                "https://a.test./x",
                "http://b.test/x",
                "http://[::1]/x",
                "http://a.test:0/x");
        for (String before : all) {
            for (String url : all) {
                check(before);
                check(url);
            }
        }
    }

    @Test
    void everyCharacterIsEncodedAsByParsing() {
        check("http://a.test/");
        for (char character = 0; character < 0x180; character++) {
            check("http://a.test/" + character + "/a" + character + "?" + character + "=b" + character);
            check("http://a.test/a/%" + character + "e/%2e" + character + "?%" + character);
        }
    }

    private void check(String text) {
        Url url = Url.parse(text);
        assertEquals(HttpUrl.parse(url.toString()), urls.of(url));
    }
}

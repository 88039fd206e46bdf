package dev.kyjvm.internal.read.pages;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinkHeaderTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        </a,b;c>;rel=next|/a,b;c
        </p>; rel=prev, , </n> ; REL = "last NEXT"|/n
        </p>; title="x\\", </q>; rel=next", </n>; rel=next;|/n
        </p>; rel=prev; rel=next|
        </p>; rel=next; anchor="#other"|
        </p>; rel=nextpage; crossorigin|
        """)
    void findsTheNextLink(String header, String next) {
        assertEquals(next, LinkHeader.next(List.of("</first>; rel=first", header)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"/n; rel=next", "</n; rel=next", "</n>; rel=\"next", "</p> rel=next"})
    void refusesWhatIsMalformed(String header) {
        assertThrows(IllegalArgumentException.class, () -> LinkHeader.next(List.of(header)));
    }
}

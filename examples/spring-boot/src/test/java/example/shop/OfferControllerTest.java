package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.kyjvm.engine.MockEngine;
import dev.kyjvm.engine.MockReply;
import dev.kyjvm.spring.AutoConfigureMockEngine;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

/** The shop alone, with a mock in place of the network. */
@SpringBootTest
@AutoConfigureMockEngine
class OfferControllerTest {
    @Autowired
    MockEngine warehouse;

    @Autowired
    OfferController shop;

    @Test
    void aSoldOutProductIsNotInStock() {
        warehouse.on("GET", "/api/stock/tea", MockReply.json("{\"units_left\":0,\"trace_id\":\"t\"}"));
        assertFalse(shop.offer("tea").inStock());
        assertEquals(1, warehouse.requests().size());
    }

    @Test
    void aBusyWarehouseIsAskedAgain() {
        warehouse.on(
                "GET",
                "/api/stock/tea",
                MockReply.status(503),
                MockReply.json("{\"units_left\":3,\"trace_id\":\"t\"}"));
        assertTrue(shop.offer("tea").inStock());
        assertEquals(2, warehouse.requests().size());
    }
}

package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.kyjvm.interop.Ky;
import example.warehouse.WarehouseApplication;
import io.micrometer.core.instrument.MeterRegistry;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;

/** Both services run on real sockets. */
class TwoServicesTest {
    private static final String TRACE = "4bf92f3577b34da6a3ce929d0e0e4736";

    @Test
    void theShopAsksTheWarehouseWithItsOwnMapperTraceAndMeters() {
        try (ConfigurableApplicationContext warehouse =
                        SpringApplication.run(WarehouseApplication.class, "--server.port=0");
                ConfigurableApplicationContext shop = SpringApplication.run(
                        ShopApplication.class,
                        "--server.port=0",
                        "--ky.clients.warehouse.base-url=" + origin(warehouse) + "/api");
                Ky customer = Ky.create(o -> o.baseUrl(origin(shop))
                        .header("traceparent", "00-" + TRACE + "-00f067aa0ba902b7-01")
                        .header("Accept", "application/json")
                        .throwHttpErrors(false)
                        .retry(0))) {
            // The warehouse writes units_left, which only the application's mapper reads as unitsLeft.
            assertEquals(
                    "{\"in_stock\":true,\"warehouse_trace\":\"" + TRACE + "\"}",
                    customer.get("offers/tea").blocking().text());
            assertEquals(
                    1,
                    shop.getBean(MeterRegistry.class)
                            .get("ky.client.requests")
                            .tag("uri", "/stock/{product}")
                            .timer()
                            .count());
            assertEquals(404, customer.get("offers/milk").blocking().send().status());

            warehouse.close();
            assertEquals(502, customer.get("offers/tea").blocking().send().status());
        }
    }

    private static String origin(ApplicationContext service) {
        return "http://127.0.0.1:" + service.getEnvironment().getProperty("local.server.port");
    }
}

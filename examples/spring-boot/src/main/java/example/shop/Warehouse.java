package example.shop;

import dev.kyjvm.api.EmptyOn;
import dev.kyjvm.api.Get;
import dev.kyjvm.api.PathParam;
import dev.kyjvm.spring.KyApi;
import java.util.Optional;

/** The other service. Its address is under {@code ky.clients.warehouse} in {@code application.yaml}. */
@KyApi("warehouse")
interface Warehouse {
    record Stock(int unitsLeft, String traceId) {}

    @Get("/stock/{product}")
    @EmptyOn(404)
    Optional<Stock> stock(@PathParam("product") String product);
}

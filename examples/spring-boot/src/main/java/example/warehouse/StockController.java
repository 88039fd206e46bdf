package example.warehouse;

import io.micrometer.tracing.Tracer;
import java.util.Map;
import java.util.Objects;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
class StockController {
    private static final Map<String, Integer> UNITS = Map.of("tea", 12, "coffee", 0);

    record Stock(int unitsLeft, String traceId) {}

    private final Tracer tracer;

    StockController(Tracer tracer) {
        this.tracer = tracer;
    }

    @GetMapping("/api/stock/{product}")
    Stock stock(@PathVariable String product) {
        Integer units = UNITS.get(product);
        if (units == null) {
            throw new ResponseStatusException(HttpStatus.NOT_FOUND);
        }
        return new Stock(
                units, Objects.requireNonNull(tracer.currentSpan()).context().traceId());
    }
}

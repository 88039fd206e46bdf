package example.shop;

import dev.kyjvm.KyException;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
class OfferController {
    record Offer(boolean inStock, String warehouseTrace) {}

    private final Warehouse warehouse;

    OfferController(Warehouse warehouse) {
        this.warehouse = warehouse;
    }

    @GetMapping("/offers/{product}")
    Offer offer(@PathVariable String product) {
        return warehouse
                .stock(product)
                .map(stock -> new Offer(stock.unitsLeft() > 0, stock.traceId()))
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND));
    }

    @ExceptionHandler(KyException.class)
    ProblemDetail warehouseFailed() {
        return ProblemDetail.forStatusAndDetail(HttpStatus.BAD_GATEWAY, "The warehouse is not available");
    }
}

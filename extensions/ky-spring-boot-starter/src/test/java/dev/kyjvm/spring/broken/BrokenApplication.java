package dev.kyjvm.spring.broken;

import dev.kyjvm.api.Get;
import dev.kyjvm.spring.KyApi;
import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
public class BrokenApplication {
    @KyApi("users")
    interface Orders {
        @Get("/orders/{id}")
        String find();
    }
}

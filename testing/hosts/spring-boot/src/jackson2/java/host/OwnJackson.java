package host;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import dev.kyjvm.interop.BlockingCall;
import dev.kyjvm.interop.JacksonCodec;
import dev.kyjvm.interop.Ky;
import java.util.List;
import org.springframework.context.ApplicationContext;

/** Spring Boot 3 comes with Jackson 2. */
final class OwnJackson {
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    record Person(String fullName) {}

    private OwnJackson() {}

    static void check(Ky api, ApplicationContext beans) {
        Ky withBootsMapper = api.extend(o -> o.codec(JacksonCodec.of(beans.getBean(ObjectMapper.class))));
        for (Ky client : List.of(api, withBootsMapper)) {
            BlockingCall echo =
                    client.post("echo", o -> o.json(new Person("Ada"))).blocking();
            Expect.equal("{\"full_name\":\"Ada\"}", echo.text());
            Expect.equal(new Person("Ada"), echo.json(Person.class));
        }
    }
}

package host;

import dev.kyjvm.interop.BlockingCall;
import dev.kyjvm.interop.Jackson3Codec;
import dev.kyjvm.interop.Ky;
import java.util.List;
import org.springframework.context.ApplicationContext;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.annotation.JsonNaming;

/** Spring Boot 4 comes with Jackson 3. */
final class OwnJackson {
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    record Person(String fullName) {}

    private OwnJackson() {}

    static void check(Ky api, ApplicationContext beans) {
        Ky withBootsMapper = api.extend(o -> o.codec(Jackson3Codec.of(beans.getBean(ObjectMapper.class))));
        for (Ky client : List.of(api, withBootsMapper)) {
            BlockingCall echo =
                    client.post("echo", o -> o.json(new Person("Ada"))).blocking();
            Expect.equal("{\"full_name\":\"Ada\"}", echo.text());
            Expect.equal(new Person("Ada"), echo.json(Person.class));
        }
    }
}

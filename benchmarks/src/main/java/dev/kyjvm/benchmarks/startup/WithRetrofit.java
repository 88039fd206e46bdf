package dev.kyjvm.benchmarks.startup;

import java.io.IOException;
import java.util.Objects;
import retrofit2.Call;
import retrofit2.Retrofit;
import retrofit2.converter.jackson.JacksonConverterFactory;
import retrofit2.http.GET;

/** One call with Retrofit. */
public final class WithRetrofit {
    private WithRetrofit() {}

    interface Orders {
        @GET("order")
        Call<PlainOrder> get();
    }

    public static void main(String[] args) throws IOException {
        Orders orders = new Retrofit.Builder()
                .baseUrl(args[0])
                .addConverterFactory(JacksonConverterFactory.create())
                .build()
                .create(Orders.class);
        System.out.println(Objects.requireNonNull(orders.get().execute().body()).customer);
        System.exit(0);
    }
}

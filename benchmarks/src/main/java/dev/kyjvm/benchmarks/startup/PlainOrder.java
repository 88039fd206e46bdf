package dev.kyjvm.benchmarks.startup;

import java.util.List;

/** The benchmarks' order as a Java class, since the Kotlin one would load kotlinx.serialization. */
public final class PlainOrder {
    public int id;
    public String customer = "";
    public List<Line> lines = List.of();

    /** One article of an order. */
    public static final class Line {
        public String sku = "";
        public String title = "";
        public int amount;
        public double price;
        public boolean gift;
    }
}

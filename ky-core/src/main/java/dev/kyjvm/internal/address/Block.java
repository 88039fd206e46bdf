package dev.kyjvm.internal.address;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A CIDR block. One that is written as IPv4-mapped IPv6 is the IPv4 block. */
public final class Block implements Comparable<Block> {
    private static final Pattern WITH_LENGTH = Pattern.compile("([^/]*)/(0|[1-9][0-9]{0,2})");

    private final byte[] network;
    private final int bits;
    private final String text;

    private Block(InetAddress network, int bits) {
        this.network = network.getAddress();
        this.bits = bits;
        this.text = Literals.format(network) + "/" + bits;
    }

    public static List<Block> parseAll(String... texts) {
        List<Block> blocks = new ArrayList<>();
        for (String text : texts) {
            blocks.add(parse(Objects.requireNonNull(text, "a block is null")));
        }
        return blocks;
    }

    public static boolean anyContains(Collection<Block> blocks, byte[] address) {
        return blocks.stream().anyMatch(block -> block.contains(address));
    }

    static Block parse(String text) {
        Matcher withLength = WITH_LENGTH.matcher(text);
        boolean hasLength = withLength.matches();
        InetAddress network = networkOf(hasLength ? withLength.group(1) : text, text);
        byte[] bytes = network.getAddress();

        int writtenBits = text.contains(":") ? 128 : 32;
        int freeBits = hasLength ? writtenBits - Integer.parseInt(withLength.group(2)) : 0;
        if (freeBits < 0) {
            throw new IllegalArgumentException("The block " + text + " has a prefix of over " + writtenBits + " bits");
        }
        int bits = 8 * bytes.length - freeBits;
        if (bits < 0 || hasBitsFrom(bits, bytes)) {
            throw new IllegalArgumentException("The block " + text + " has bits set after its prefix;"
                    + " write the first address of the block, or one address without a length");
        }
        return new Block(network, bits);
    }

    boolean contains(byte[] address) {
        if (address.length != network.length) {
            return false;
        }
        for (int index = 0; index < bits; index++) {
            if (isSet(address, index) != isSet(network, index)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public int compareTo(Block other) {
        return text.compareTo(other.text);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Block block && text.equals(block.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    @Override
    public String toString() {
        return text;
    }

    private static InetAddress networkOf(String address, String block) {
        try {
            return Literals.parse(address);
        } catch (IllegalArgumentException malformed) {
            throw new IllegalArgumentException("Expected one IP address or CIDR block such as 10.0.0.0/8 or fd00::/8,"
                    + " without leading zeros, a port or a zone, but got " + Literals.quoted(block));
        }
    }

    private static boolean hasBitsFrom(int first, byte[] address) {
        for (int index = first; index < 8 * address.length; index++) {
            if (isSet(address, index)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isSet(byte[] address, int index) {
        return (address[index / 8] & (0x80 >> (index % 8))) != 0;
    }
}

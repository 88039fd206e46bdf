package dev.kyjvm.contract

import kotlin.random.Random

/** One to three cuts, insertions, flipped bits or runs of zeros. */
fun Random.damage(whole: ByteArray): ByteArray = (0..nextInt(3)).fold(whole) { bytes, _ ->
    val at = nextInt(bytes.size + 1)
    when (if (at == bytes.size) 0 else nextInt(4)) {
        0 -> bytes.copyOf(at) + nextBytes(nextInt(1, 9)) + bytes.copyOfRange(at, bytes.size)
        1 -> bytes.copyOf(at)
        2 -> bytes.copyOf().also { it[at] = (it[at].toInt() xor (1 shl nextInt(8))).toByte() }
        else -> bytes.copyOf().also { it.fill(0, at, nextInt(at, it.size) + 1) }
    }
}

val FUZZ_ROUNDS: Int = Integer.getInteger("fuzz.rounds", 300)

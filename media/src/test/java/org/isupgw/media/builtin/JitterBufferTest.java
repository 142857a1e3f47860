package org.isupgw.media.builtin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.isupgw.media.G711;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Packets of 20 ms, each filled with its own number, into a buffer that holds back 60 ms. */
class JitterBufferTest {
  private static final int PACKET = 160;
  private static final int IDLE = G711.IDLE;

  /** Close to where both the ring and the positions wrap around. */
  private static final int ORIGIN = Integer.MAX_VALUE - 400;

  private final JitterBuffer buffer = new JitterBuffer(1, 3 * PACKET);

  @Test
  void playsIdleCodeUntilTheDelayHasPassed() {
    assertThat(take(1)).containsExactly(IDLE);
    put(1, 2);
    assertThat(take(6)).containsExactly(IDLE, IDLE, IDLE, 1, 2, IDLE);
  }

  @Test
  void sortsPacketsAndFillsForALostOne() {
    put(2, 1, 5, 3, 3);
    assertThat(take(7)).containsExactly(IDLE, IDLE, 1, 2, 3, IDLE, 5);
  }

  @Test
  void dropsAPacketWhoseTimeHasPassed() {
    put(1, 3);
    take(5);
    assertThat(buffer.put(ORIGIN + 2 * PACKET, new byte[PACKET], PACKET)).isFalse();
    assertThat(take(2)).containsExactly(3, IDLE);
  }

  @Test
  void losesNothingWhenTheSenderStallsAndLaterCutsTheDelayBack() {
    put(1);
    assertThat(take(25)).containsOnly(IDLE, 1);
    put(IntStream.rangeClosed(2, 25).toArray());
    assertThat(take(5)).containsExactly(IDLE, IDLE, IDLE, 2, 3);
    int last = 0;
    for (int number = 26; number <= 126; number++) {
      put(number);
      last = take(1).get(0);
    }
    assertThat(last).isEqualTo(126 - 3);
  }

  @Test
  void silenceOfTheSenderAddsNoDelay() {
    put(1);
    take(30);
    put(31);
    assertThat(take(4)).containsExactly(IDLE, IDLE, IDLE, 31);
  }

  @ParameterizedTest
  @ValueSource(ints = {-100, 100})
  void startsAnewAfterAJump(int number) {
    put(1, 2, number);
    assertThat(take(6)).containsExactly(IDLE, IDLE, IDLE, number, IDLE, IDLE);
  }

  @ParameterizedTest
  @ValueSource(ints = {80, 160, 240, 480})
  void jitterWithinTheDelayLeavesTheStreamWhole(int size) {
    Random random = new Random(size);
    byte[] sent = new byte[48_000];
    random.nextBytes(sent);
    int[] arrival =
        IntStream.range(0, sent.length / size)
            .map(n -> n == 0 ? 0 : n * size + 8 * random.nextInt(20))
            .toArray();
    byte[] heard = new byte[sent.length + 3 * PACKET];
    byte[] millisecond = new byte[8];
    for (int now = 0; now < heard.length; now += 8) {
      for (int n = 0; n < arrival.length; n++) {
        if (arrival[n] == now) {
          buffer.put(ORIGIN + n * size, Arrays.copyOfRange(sent, n * size, (n + 1) * size), size);
        }
      }
      buffer.take(millisecond, 8, new boolean[8]);
      System.arraycopy(millisecond, 0, heard, now, 8);
    }
    assertThat(Arrays.copyOfRange(heard, 3 * PACKET, heard.length)).isEqualTo(sent);
  }

  private void put(int... numbers) {
    for (int number : numbers) {
      byte[] octets = new byte[PACKET];
      Arrays.fill(octets, (byte) number);
      buffer.put(ORIGIN + number * PACKET, octets, PACKET);
    }
  }

  private List<Integer> take(int packets) {
    List<Integer> numbers = new ArrayList<>();
    byte[] octets = new byte[PACKET];
    boolean[] missing = new boolean[PACKET];
    for (int i = 0; i < packets; i++) {
      buffer.take(octets, PACKET, missing);
      assertThat(missing).containsOnly(octets[0] == IDLE);
      assertThat(octets).containsOnly(octets[0]);
      numbers.add((int) octets[0]);
    }
    return numbers;
  }
}

package org.isupgw.sigtran;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sigtran.Fixtures.hex;
import static org.isupgw.sigtran.Fixtures.octets;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isupgw.runtime.Scheduler;
import org.isupgw.sigtran.LinkStatus.Counter;

/** One connection of a {@link FakeNode}. The test plays the peer, in hexadecimal. */
final class FakeWire implements Wire {
  /** Sent, and not yet looked at. */
  final Deque<Frame.Whole> sent = new ArrayDeque<>();

  final List<byte[]> everSent = new ArrayList<>();
  Session session;
  String closed;
  int streams = 17;
  private final LinkPlan plan;
  private final Scheduler clock;
  private final Map<Counter, Integer> counters = new EnumMap<>(Counter.class);

  FakeWire(LinkPlan plan, Scheduler clock) {
    this.plan = plan;
    this.clock = clock;
  }

  FakeWire says(String hex) {
    session.receive(octets(hex));
    return this;
  }

  /** Exactly these have been sent since the last look. */
  FakeWire hears(String... messages) {
    assertThat(take())
        .map(Fixtures::hex)
        .containsExactlyElementsOf(Stream.of(messages).map(m -> hex(octets(m))).toList());
    return this;
  }

  List<byte[]> take() {
    List<byte[]> all = sent.stream().map(Frame.Whole::octets).toList();
    sent.clear();
    return all;
  }

  int counted(Counter counter) {
    return counters.getOrDefault(counter, 0);
  }

  @Override
  public LinkPlan plan() {
    return plan;
  }

  @Override
  public Scheduler clock() {
    return clock;
  }

  @Override
  public int streams() {
    return streams;
  }

  @Override
  public void send(int stream, byte[] message) {
    assertThat(message.length).isLessThanOrEqualTo(Frame.MAX_LENGTH);
    sent.add(new Frame.Whole(stream, message));
    everSent.add(message);
  }

  @Override
  public boolean writable() {
    return true;
  }

  @Override
  public void close(String reason) {
    closed = reason;
  }

  @Override
  public void count(Counter counter) {
    counters.merge(counter, 1, Integer::sum);
  }

  @Override
  public void fault(Counter counter, String what) {
    count(counter);
  }

  @Override
  public void changed() {
    assertThat(session.detail()).isNotBlank();
  }
}

package org.isupgw.media.h248;

import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import org.isupgw.media.ControlTap;
import org.isupgw.media.Counters;
import org.isupgw.media.control.RecentTaps;
import org.isupgw.media.control.Requests;
import org.isupgw.media.control.Requests.Patience;

/** Our side of the transport procedures (RFC 3525 D.1): ids, repeats, Pending, acknowledgements. */
final class Transactions {
  static final int NEWEST_VERSION = 3;

  private static final long MAX_ID = Integer.MAX_VALUE;
  private static final int MAX_PENDED = 4096;

  private final H248Settings settings;
  private final BiConsumer<InetSocketAddress, byte[]> wire;
  private final Counters<Counter> counters;
  private final Requests<Reply> requests;
  private final Set<Long> pended = new HashSet<>();
  private final RecentTaps taps = new RecentTaps();
  private final ControlTap.Path path;
  private InetSocketAddress destination;
  private int version = 1;
  private long lastId;

  Transactions(
      H248Settings settings,
      ScheduledExecutorService loop,
      BiConsumer<InetSocketAddress, byte[]> wire,
      Counters<Counter> counters,
      RandomGenerator random) {
    this.settings = settings;
    this.wire = wire;
    this.counters = counters;
    destination = settings.address();
    ControlTap.Protocol protocol =
        ControlTap.Protocol.valueOf("H248_" + settings.transport().name());
    path = new ControlTap.Path(protocol, settings.listen(), destination);
    requests =
        new Requests<>(
            loop,
            random,
            () -> counters.count(Counter.RETRANSMISSIONS),
            () -> counters.count(Counter.TIMEOUTS));
    // After our restart the gateway must not take new requests for repeats of old ones.
    lastId = random.nextLong(MAX_ID);
  }

  int version() {
    return version;
  }

  void useVersion(int agreed) {
    version = agreed;
  }

  /** Requests go to that port of the gateway's host from now on. */
  void usePort(int port) {
    destination = new InetSocketAddress(settings.address().getAddress(), port);
  }

  void send(Item action, Patience patience, Requests.Outcome<Reply> outcome) {
    Item request = sendOnce(action, outcome.tap());
    int written = version;
    requests.await(
        request.number(),
        () -> write(destination, written, request, outcome.tap()),
        patience,
        outcome);
  }

  /** Sends a request whose reply nobody waits for. */
  Item sendOnce(Item action, ControlTap tap) {
    lastId = lastId % MAX_ID + 1;
    Item request = Token.TRANSACTION.is(lastId).with(action);
    counters.count(Counter.COMMANDS_SENT);
    taps.put(lastId, tap);
    write(destination, version, request, tap);
    return request;
  }

  void pending(long id) {
    if (pended.size() == MAX_PENDED) {
      pended.clear();
    }
    pended.add(id);
    requests.provisional(id);
  }

  void replied(InetSocketAddress source, Reply reply) {
    long id = reply.tree().number();
    // D.1.4; a repeated reply is acknowledged again.
    if (pended.remove(id) || !reply.tree().all(Token.IMM_ACK_REQUIRED).isEmpty()) {
      write(
          source, reply.version(), Token.RESPONSE_ACK.with(Item.of(Long.toString(id))), tapOf(id));
    }
    if (!requests.answer(id, reply)) {
      counters.count(Counter.DUPLICATES);
    }
  }

  void write(InetSocketAddress to, int inVersion, Item part, ControlTap tap) {
    byte[] octets = H248Message.of(inVersion, settings.messageId(), part).octets();
    tap.message(pathTo(to), true, octets);
    wire.accept(to, octets);
  }

  /** Of one of our transactions. */
  ControlTap tapOf(long id) {
    return taps.of(id);
  }

  ControlTap.Path pathTo(InetSocketAddress far) {
    return path.to(far);
  }

  void stop() {
    requests.stop();
  }
}

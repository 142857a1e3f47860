package org.isupgw.media.h248;

import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.Set;
import org.isupgw.media.ControlTap;
import org.isupgw.media.control.Transactions;
import org.isupgw.media.control.Wiring;

/** What H.248 adds to transactions: the version, Pending, and acknowledgements (RFC 3525 D.1). */
final class H248Transactions extends Transactions<Item, Reply> {
  static final int NEWEST_VERSION = 3;

  private static final int MAX_PENDED = 4096;

  private final H248Settings settings;
  private final Set<Long> pended = new HashSet<>();
  private InetSocketAddress destination;
  private String messageId;
  private int version = 1;

  H248Transactions(H248Settings settings, Wiring wiring) {
    super(
        ControlTap.Protocol.valueOf("H248_" + settings.transport().name()),
        settings,
        wiring,
        Integer.MAX_VALUE);
    this.settings = settings;
    destination = settings.address();
    messageId = settings.messageId();
  }

  @Override
  protected byte[] encode(Item action, int id) {
    return octets(version, Token.TRANSACTION.is(id).with(action));
  }

  @Override
  protected InetSocketAddress destination() {
    return destination;
  }

  int version() {
    return version;
  }

  void useVersion(int agreed) {
    version = agreed;
  }

  void useMessageId(String ours) {
    messageId = ours;
  }

  /** Requests go to that port of the gateway's host from now on. */
  void usePort(int port) {
    destination = new InetSocketAddress(settings.address().getAddress(), port);
  }

  void pending(long id) {
    if (pended.size() == MAX_PENDED) {
      pended.clear();
    }
    pended.add(id);
    provisional(id);
  }

  void replied(InetSocketAddress source, Reply reply) {
    long id = reply.tree().number();
    // D.1.4; a repeated reply is acknowledged again.
    if (pended.remove(id) || !reply.tree().all(Token.IMM_ACK_REQUIRED).isEmpty()) {
      respond(
          source, reply.version(), Token.RESPONSE_ACK.with(Item.of(Long.toString(id))), tapOf(id));
    }
    answer(id, reply);
  }

  void respond(InetSocketAddress to, int inVersion, Item part, ControlTap tap) {
    write(to, octets(inVersion, part), tap);
  }

  private byte[] octets(int inVersion, Item part) {
    return H248Message.of(inVersion, messageId, part).octets();
  }
}

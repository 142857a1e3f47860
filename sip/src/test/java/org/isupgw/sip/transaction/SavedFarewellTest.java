package org.isupgw.sip.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sip.transaction.ClientTransaction.Listener.NOBODY;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sip.wire.Flow;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What one process could not finish, the next one does. */
class SavedFarewellTest implements SavedFarewell.Listener {
  private final Set<SavedFarewell> stored = new HashSet<>();
  private ModelPeer peer;

  @Override
  public void lingers(SavedFarewell farewell) {
    assertThat(stored.add(farewell)).isTrue();
  }

  @Override
  public void over(SavedFarewell farewell) {
    assertThat(stored.remove(farewell)).isTrue();
  }

  @BeforeEach
  void overUdp() {
    start(Flow.Transport.UDP);
  }

  @Test
  void onlyWhatWaitsOrGoesUnansweredIsStored() {
    peer.answers = call -> call != 0;
    IntStream.range(0, 70).forEach(peer::bye);
    peer.request("OPTIONS", 70, NOBODY);
    assertThat(peer.transactions.unfinished()).hasSize(70);
    assertThat(stored).hasSize(6);
    peer.advance(499);
    assertThat(stored).isEmpty();
    peer.advance(1);
    assertThat(stored).hasSize(1).containsAll(peer.transactions.unfinished());
    peer.advance(33_000);
    assertThat(stored).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Flow.Transport.class)
  void theNextProcessSendsEachKindAsItWasUntilItIsConfirmed(Flow.Transport transport) {
    start(transport);
    peer.answers = call -> false;
    ServerTransaction invite = peer.transactions.serve(peer.incoming("INVITE", 3));
    invite.respond(SipStatus.TRYING);
    peer.sent.clear();
    peer.bye(1);
    peer.request("CANCEL", 2, NOBODY);
    invite.respond(SipStatus.SERVICE_UNAVAILABLE);
    ModelPeer before = peer;
    before.advance(500);

    start(transport);
    assertThat(before.transactions.unfinished()).allMatch(peer.transactions::repeat);
    assertThat(stored).hasSize(3);
    peer.advance(10);
    assertThat(stored).isEmpty();
    assertThat(peer.sent).hasSize(3);
    for (int i = 0; i < 3; i++) {
      assertThat(peer.sent.get(i).octets()).isEqualTo(before.sent.get(i).octets());
    }

    SipMessage cancel = peer.sent.get(1);
    SipMessage failure = cancel.with("To", cancel.header("To") + ";tag=b");
    assertThat(peer.deliver("SIP/2.0 487 Terminated", failure, "INVITE")).isTrue();
    SipMessage ack = peer.sent.get(3);
    assertThat(ack.startLine()).isEqualTo("ACK sip:b@127.0.0.2 SIP/2.0");
    assertThat(ack.lines())
        .containsExactlyInAnyOrderElementsOf(failure.with("CSeq", "1 ACK").lines());
    assertThat(peer.deliver("SIP/2.0 200 OK", failure, "INVITE")).as("left to the edge").isFalse();
    peer.advance(40_000);
    assertThat(peer.sent).hasSize(4);
    assertThat(peer.transactions.size() + peer.clock.pending()).isZero();
  }

  @Test
  void aDamagedOneIsRefused() {
    peer.request("INFO", 1, NOBODY);
    SavedFarewell info = SavedFarewell.of(peer.flow, peer.sent.remove(0).octets());
    assertThat(peer.transactions.repeat(info)).isFalse();
    assertThat(peer.transactions.repeat(new SavedFarewell("1", peer.flow, "BYE sip:"))).isFalse();
    assertThat(peer.sent).isEmpty();
  }

  private void start(Flow.Transport transport) {
    peer = new ModelPeer(transport);
    peer.transactions.onFarewells(this);
  }
}

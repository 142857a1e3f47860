package org.isupgw.sigtran;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sigtran.Fixtures.NATIONAL;
import static org.isupgw.sigtran.Fixtures.THEM;
import static org.isupgw.sigtran.Fixtures.US;
import static org.isupgw.sigtran.Fixtures.await;
import static org.isupgw.sigtran.Fixtures.cic;
import static org.isupgw.sigtran.Fixtures.rlc;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.isupgw.sigtran.LinkStatus.Counter;
import org.isupgw.sigtran.LinkStatus.State;

/** Two members of a pair toward one peer, on real sockets, whichever the peer and the transport. */
final class PairScenarios {
  record Member(Mtp mtp, RecordingUser user, FakeTenure tenure) implements AutoCloseable {
    static Member start(LinkSettings.Builder link, boolean certain) throws IOException {
      RecordingUser user = new RecordingUser();
      FakeTenure tenure = new FakeTenure();
      tenure.certain = certain;
      Mtp mtp = new Mtp(US, NATIONAL, Set.of(THEM), List.of(link.build()), user);
      mtp.share(tenure);
      mtp.start();
      return new Member(mtp, user, tenure);
    }

    void awaitState(State state) {
      await(mtp, 0, status -> status.state() == state);
    }

    /** The peer has this member as the active one. */
    void receives(Mtp exchange, int cic) throws InterruptedException {
      awaitState(State.ACTIVE);
      await(exchange, 0, status -> exchange.transfer(rlc(THEM, US, cic)));
      assertThat(cic(user.nextMessage())).isEqualTo(cic);
    }

    @Override
    public void close() {
      mtp.close();
    }
  }

  private PairScenarios() {}

  /** Each member has an association of its own. */
  static void override(Mtp exchange, LinkSettings.Builder first, LinkSettings.Builder second)
      throws Exception {
    try (Member old = Member.start(first, true)) {
      old.receives(exchange, 1);
      old.tenure.certain = false;
      await(old.mtp, 0, status -> old.tenure.provenMillis.size() > 2);
      try (Member next = Member.start(second, true)) {
        old.awaitState(State.INACTIVE);
        assertThat(old.tenure.overriddenOn).hasSize(1);
        next.receives(exchange, 2);

        old.tenure.certain = true;
        old.mtp.reclaim();
        next.awaitState(State.INACTIVE);
        old.receives(exchange, 3);
      }
      old.receives(exchange, 4);
      try (Member doubtful = Member.start(second, false)) {
        doubtful.awaitState(State.INACTIVE);
        old.receives(exchange, 5);
        assertThat(doubtful.tenure.provenMillis).isEmpty();
      }
    }
  }

  /** The members take turns on one address and port. The last cannot ask the database. */
  static void handOver(Mtp exchange, LinkSettings.Builder link) throws Exception {
    for (int turn = 1; turn <= 4; turn++) {
      try (Member member = Member.start(link, turn < 4)) {
        member.receives(exchange, turn);
        assertThat(member.mtp.links().get(0).count(Counter.CONNECTIONS)).isOne();
      }
      await(exchange, 0, status -> !exchange.unreachable().isEmpty());
    }
  }
}

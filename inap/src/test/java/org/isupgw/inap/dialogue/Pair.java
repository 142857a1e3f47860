package org.isupgw.inap.dialogue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.isupgw.inap.ber.Oid;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.Role;
import org.isupgw.inap.sccp.Frame;
import org.isupgw.inap.sccp.Peer;
import org.isupgw.inap.sccp.Sccp;
import org.isupgw.inap.tcap.Component;
import org.isupgw.inap.tcap.Dialogue;
import org.isupgw.inap.tcap.Tcap;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PointCode;
import org.isupgw.runtime.FakeClock;

/** An SSF and an SCF, joined on a fake clock. */
final class Pair {
  private static final int SSN = 241;

  final FakeClock clock = new FakeClock();

  /** Every SCCP message of either end, in order. */
  final List<Octets> wire = new ArrayList<>();

  final End ssf = new End(Role.SSF, 1);
  final End scf = new End(Role.SCF, 2);

  void settle() {
    clock.advance(Duration.ZERO);
  }

  End other(End end) {
    return end == ssf ? scf : ssf;
  }

  /** One end, which keeps what it hears and speaks in its latest dialogue. */
  final class End implements Conversation.User {
    final List<String> refusals = new ArrayList<>();
    final List<Invocation> invocations = new ArrayList<>();
    final List<Answer> answers = new ArrayList<>();
    final List<Component.Reject> rejects = new ArrayList<>();
    final List<String> endings = new ArrayList<>();
    final Tcap tcap;
    InapConversation conversation;
    private final Role role;
    private final PointCode pointCode;

    End(Role role, int point) {
      this.role = role;
      pointCode = new PointCode(point);
      tcap =
          new Tcap(
              new Sccp.Local(pointCode, SSN, null),
              clock,
              new Random(point),
              this::send,
              10,
              this::adopt);
    }

    InapConversation open(Oid context) {
      adopt(tcap.open(Peer.of(other(this).pointCode, SSN), context));
      return conversation;
    }

    void sends(Operation... operations) {
      List.of(operations).forEach(conversation::invoke);
      flush();
    }

    void sendsRaw(Component... components) {
      List.of(components).forEach(conversation.dialogue()::add);
      flush();
    }

    void flush() {
      conversation.flush();
      settle();
    }

    List<Operation> operations() {
      return invocations.stream().map(Invocation::operation).toList();
    }

    Invocation latest() {
      return invocations.get(invocations.size() - 1);
    }

    private void adopt(Dialogue dialogue) {
      InapConversation adopted = new InapConversation(dialogue, role);
      conversation = adopted;
      adopted.user(this);
      dialogue.user(
          new Dialogue.User() {
            @Override
            public void received(List<Component> components, boolean last) {
              components.stream()
                  .filter(Component.Reject.class::isInstance)
                  .map(Component.Reject.class::cast)
                  .forEach(rejects::add);
              adopted.received(components, last);
            }

            @Override
            public void failed(String why) {
              adopted.failed(why);
            }
          });
    }

    private boolean send(Frame frame) {
      wire.add(frame.data());
      clock.schedule(Duration.ZERO, () -> other(this).tcap.sccp().receive(frame));
      return true;
    }

    @Override
    public void received(List<Invocation> arrived, boolean last) {
      invocations.addAll(arrived);
      if (last) {
        endings.add("END");
      }
    }

    @Override
    public void refused(Class<? extends Operation> kind, String why) {
      refusals.add(why);
    }

    @Override
    public void answered(Answer answer) {
      answers.add(answer);
    }

    @Override
    public void failed(String why) {
      endings.add(why);
    }
  }
}

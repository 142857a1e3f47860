package org.isupgw.lab.scp;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.isupgw.inap.ber.Oid;
import org.isupgw.inap.dialogue.Answer;
import org.isupgw.inap.dialogue.Conversation;
import org.isupgw.inap.dialogue.InapConversation;
import org.isupgw.inap.dialogue.Invocation;
import org.isupgw.inap.ops.InapCodec;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.Role;
import org.isupgw.inap.tcap.Component;
import org.isupgw.inap.tcap.Dialogue;
import org.jspecify.annotations.Nullable;

/** One dialogue, as the test SCP holds it. */
public final class ScpDialogue {
  private final TestScp scp;
  private final Dialogue dialogue;
  private final InapConversation conversation;
  private final Set<Integer> rawIds = new HashSet<>();
  private @Nullable Invocation latest;
  private @Nullable InitialDP initialDp;
  private int operationsHeard;

  /** How the gateway closed a dialogue. */
  enum Closing {
    END,
    ABORT
  }

  ScpDialogue(TestScp scp, Dialogue dialogue) {
    this.scp = scp;
    this.dialogue = dialogue;
    conversation = new InapConversation(dialogue, Role.SCF);
    conversation.user(new Operations());
    dialogue.user(new Components());
  }

  /** Sends the operations in a CONTINUE, or in the BEGIN of a dialogue that is the SCP's. */
  public ScpDialogue continues(Operation... operations) {
    return act(
        () -> {
          List.of(operations).forEach(conversation::invoke);
          conversation.flush();
        });
  }

  /** Sends the operations in an END. */
  public ScpDialogue ends(Operation... operations) {
    return act(
        () -> {
          List.of(operations).forEach(conversation::invoke);
          conversation.end();
        });
  }

  /** Answers the latest operation with an error, in an END. */
  public ScpDialogue refuses(InapError error) {
    return act(
        () -> {
          Objects.requireNonNull(latest, "no operation has come").error(error);
          conversation.end();
        });
  }

  /** Sends components as they are. Invoke ids from 1 upwards are in use for the operations. */
  public ScpDialogue sendsRaw(Component... components) {
    return act(
        () -> {
          for (Component component : components) {
            if (component instanceof Component.Invoke invoke) {
              rawIds.add(invoke.invokeId());
            }
            dialogue.add(component);
          }
          conversation.flush();
        });
  }

  public ScpDialogue aborts() {
    return act(conversation::abort);
  }

  /** The prearranged end, or the loss of its state: nothing is sent. */
  public ScpDialogue forgets() {
    return act(conversation::endLocally);
  }

  /** Does something after a time, if the dialogue is open then. */
  public void after(Duration delay, Runnable action) {
    scp.schedule(
        delay,
        () -> {
          if (isOpen()) {
            action.run();
          }
        });
  }

  public boolean isOpen() {
    synchronized (scp) {
      return conversation.isOpen();
    }
  }

  /** The application context, or empty if the dialogue has no dialogue portion. */
  public Optional<Oid> context() {
    return Optional.ofNullable(dialogue.context());
  }

  public Optional<InitialDP> initialDp() {
    synchronized (scp) {
      return Optional.ofNullable(initialDp);
    }
  }

  /** How many operations have come, the one that a script is looking at included. */
  public int operationsHeard() {
    synchronized (scp) {
      return operationsHeard;
    }
  }

  private ScpDialogue act(Runnable action) {
    scp.act(
        () -> {
          action.run();
          scp.review(this);
        });
    return this;
  }

  /** Rejects and errors are taken here, since those of raw components answer no operation. */
  private final class Components implements Dialogue.User {
    @Override
    public void received(List<Component> components, boolean last) {
      List<Component> others = new ArrayList<>();
      for (Component component : components) {
        if (component instanceof Component.ReturnError error && rawIds.remove(error.invokeId())) {
          InapCodec.readError(error.errorCode(), error.parameter())
              .ifPresent(known -> scp.heard(ScpDialogue.this, known));
          continue;
        }
        if (component instanceof Component.Reject reject) {
          scp.heard(ScpDialogue.this, reject.problem());
        }
        others.add(component);
      }
      conversation.received(others, last);
      scp.review(ScpDialogue.this);
    }

    @Override
    public void failed(String why) {
      conversation.failed(why);
      scp.review(ScpDialogue.this);
    }
  }

  private final class Operations implements Conversation.User {
    @Override
    public void received(List<Invocation> invocations, boolean last) {
      for (Invocation invocation : invocations) {
        latest = invocation;
        operationsHeard++;
        if (invocation.operation() instanceof InitialDP dp) {
          initialDp = dp;
        }
        scp.heard(ScpDialogue.this, invocation.operation());
      }
      if (last) {
        scp.heard(ScpDialogue.this, Closing.END);
      }
    }

    @Override
    public void answered(Answer answer) {
      if (!(answer instanceof Answer.Rejected)) {
        scp.heard(ScpDialogue.this, answer);
      }
    }

    @Override
    public void failed(String why) {
      scp.heard(ScpDialogue.this, Closing.ABORT);
    }
  }
}

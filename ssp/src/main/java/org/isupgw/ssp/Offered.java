package org.isupgw.ssp;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.isupgw.config.InConfig;
import org.isupgw.inap.dialogue.Answer;
import org.isupgw.inap.dialogue.Conversation;
import org.isupgw.inap.dialogue.Invocation;
import org.isupgw.inap.ops.ActivityTest;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.InitiateCallAttempt;
import org.isupgw.inap.ops.Operation;
import org.jspecify.annotations.Nullable;

/** A dialogue that an SCP begins. It ends with its first message, unless that makes a call. */
final class Offered implements Conversation.User {
  private final Ssp ssp;
  private final InConfig.Scp scp;
  private final Conversation conversation;
  private Conversation.@Nullable User call;

  /** Those of the first message, which come before the call that they are about. */
  private final Map<Class<? extends Operation>, String> refusals = new LinkedHashMap<>();

  Offered(Ssp ssp, InConfig.Scp scp, Conversation conversation) {
    this.ssp = ssp;
    this.scp = scp;
    this.conversation = conversation;
  }

  @Override
  public void received(List<Invocation> invocations, boolean last) {
    int taken = 0;
    while (call == null && taken < invocations.size()) {
      take(invocations.get(taken++));
    }
    if (call == null) {
      conversation.end();
    } else {
      refusals.forEach(call::refused);
      refusals.clear();
      call.received(invocations.subList(taken, invocations.size()), last);
      conversation.confirm();
    }
  }

  @Override
  public void refused(Class<? extends Operation> kind, String why) {
    if (call == null) {
      refusals.put(kind, why);
    } else {
      call.refused(kind, why);
    }
  }

  @Override
  public void answered(Answer answer) {
    if (call != null) {
      call.answered(answer);
    }
  }

  @Override
  public void failed(String why) {
    if (call != null) {
      call.failed(why);
    }
  }

  private void take(Invocation invocation) {
    if (invocation.operation() instanceof InitiateCallAttempt attempt) {
      ssp.refusesCall(scp)
          .ifPresentOrElse(
              invocation::error, () -> call = ssp.initiate(scp, attempt, conversation));
    } else if (invocation.operation() instanceof ActivityTest) {
      invocation.result();
    } else if (!ssp.takesControl(scp.name(), invocation)) {
      invocation.error(InapError.UNEXPECTED_COMPONENT_SEQUENCE);
    }
  }
}

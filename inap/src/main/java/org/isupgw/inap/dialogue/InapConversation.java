package org.isupgw.inap.dialogue;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.inap.ops.Cancel;
import org.isupgw.inap.ops.DigitsResponse;
import org.isupgw.inap.ops.DisconnectForwardConnection;
import org.isupgw.inap.ops.InapCodec;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.PlayAnnouncement;
import org.isupgw.inap.ops.PromptAndCollectUserInformation;
import org.isupgw.inap.ops.Role;
import org.isupgw.inap.ops.SpecializedResourceReport;
import org.isupgw.inap.ops.Unperformable;
import org.isupgw.inap.tcap.Component;
import org.isupgw.inap.tcap.Dialogue;
import org.isupgw.inap.tcap.Problem;
import org.jspecify.annotations.Nullable;

/** INAP on a TCAP dialogue, for either end. It refuses by itself what its user cannot be given. */
public final class InapConversation implements Conversation, Dialogue.User {
  private static final int LAST_INVOKE_ID = 127;

  private final Dialogue dialogue;
  private final Role role;

  /** Our operations that can still be answered. Ids go round, which bounds this. */
  private final Map<Integer, Operation> ours = new HashMap<>();

  /** Their operations that wait for a result. An id is one octet, which bounds this. */
  private final Map<Integer, Received> theirs = new HashMap<>();

  private Conversation.@Nullable User user;
  private int lastInvokeId;

  /** Whether nothing has passed yet, so that a message is the far end's BEGIN. */
  private boolean fresh = true;

  /**
   * Speaks INAP on a dialogue that either end has begun. If the far end's BEGIN holds no operation
   * that can be performed, it is ended with the rejects, and the user hears that it failed.
   */
  public InapConversation(Dialogue dialogue, Role role) {
    this.dialogue = dialogue;
    this.role = role;
  }

  /** Sets who hears the far end: in the same task that opened the dialogue or was offered it. */
  public void user(Conversation.User user) {
    this.user = user;
    dialogue.user(this);
  }

  /** The dialogue underneath. */
  public Dialogue dialogue() {
    return dialogue;
  }

  @Override
  public void invoke(Operation operation) {
    invoke(null, operation);
  }

  private void invoke(@Nullable Integer linkedId, Operation operation) {
    if (dialogue.isOpen()) {
      Tlv argument = InapCodec.argument(operation);
      lastInvokeId = lastInvokeId % LAST_INVOKE_ID + 1;
      ours.put(lastInvokeId, operation);
      dialogue.add(
          new Component.Invoke(lastInvokeId, linkedId, InapCodec.opcode(operation), argument));
    }
  }

  @Override
  public void invokeLinked(Invocation to, Operation operation) {
    invoke(to instanceof Received received ? Integer.valueOf(received.id) : null, operation);
  }

  @Override
  public void flush() {
    fresh = false;
    dialogue.flush();
  }

  @Override
  public void confirm() {
    dialogue.confirm();
  }

  @Override
  public void end() {
    user = null;
    dialogue.end();
  }

  @Override
  public void endLocally() {
    user = null;
    dialogue.endLocally();
  }

  @Override
  public void abort() {
    user = null;
    dialogue.abort();
  }

  @Override
  public boolean isOpen() {
    return dialogue.isOpen();
  }

  @Override
  public void received(List<Component> components, boolean last) {
    List<Answer> answers = new ArrayList<>();
    List<Invocation> invocations = new ArrayList<>();
    Set<Integer> ids = new HashSet<>();
    for (Component component : components) {
      if (component instanceof Component.Invoke invoke) {
        take(invoke, ids.add(invoke.invokeId())).ifPresent(invocations::add);
      } else {
        answer(component).ifPresent(answers::add);
      }
    }
    if (fresh && invocations.isEmpty()) {
      dialogue.end();
      failed("the dialogue began with no operation that can be performed");
      return;
    }
    fresh = false;
    for (Answer answer : answers) {
      if (user != null) {
        user.answered(answer);
      }
    }
    if (user != null && (last || !invocations.isEmpty())) {
      user.received(invocations, last);
    }
    dialogue.flush();
  }

  @Override
  public void failed(String why) {
    Conversation.User told = user;
    user = null;
    if (told != null) {
      told.failed(why);
    }
  }

  /**
   * The far end may use an id again once its own timer has run out, which we cannot see. So an id
   * is a duplicate only within a message, or while its operation waits for our result.
   */
  private Optional<Received> take(Component.Invoke invoke, boolean firstInMessage) {
    int id = invoke.invokeId();
    Role sender = InapCodec.sender(invoke.opcode());
    if (!firstInMessage || theirs.containsKey(id)) {
      return refuse(invoke, Problem.DUPLICATE_INVOKE_ID, "its invoke id is in use");
    }
    if (sender == null || sender == role) {
      return reject(id, Problem.UNRECOGNIZED_OPERATION);
    }
    Received received;
    try {
      received = new Received(id, InapCodec.read(invoke.opcode(), invoke.argument()));
    } catch (Unperformable e) {
      if (InapCodec.kind(invoke.opcode()).filter(InapCodec::hasErrors).isPresent()) {
        dialogue.add(error(id, e.error(), id));
      }
      tellRefused(invoke, String.valueOf(e.getMessage()));
      return Optional.empty();
    } catch (BerException e) {
      return refuse(invoke, Problem.MISTYPED_ARGUMENT, String.valueOf(e.getMessage()));
    }
    Problem badLink = checkLink(invoke.linkedId(), received.operation);
    if (badLink != null) {
      return refuse(invoke, badLink, badLink.text());
    }
    if (received.operation instanceof DisconnectForwardConnection) {
      // It ends the prompts, and they get no answer.
      theirs.values().removeIf(open -> open.operation instanceof PromptAndCollectUserInformation);
    } else if (InapCodec.hasResult(received.operation)) {
      theirs.put(id, received);
    }
    return Optional.of(received);
  }

  private Optional<Received> refuse(Component.Invoke invoke, Problem problem, String why) {
    Optional<Received> none = reject(invoke.invokeId(), problem);
    tellRefused(invoke, why);
    return none;
  }

  private void tellRefused(Component.Invoke invoke, String why) {
    Optional<Class<? extends Operation>> kind = InapCodec.kind(invoke.opcode());
    if (user != null && kind.isPresent()) {
      user.refused(kind.get(), why);
    }
  }

  private static Component error(int id, InapError error, int about) {
    return new Component.ReturnError(id, error.code(), InapCodec.parameter(error, about));
  }

  /** The one link in CS-1 is that of a report to its announcement. */
  private @Nullable Problem checkLink(@Nullable Integer linkedId, Operation operation) {
    if (linkedId == null) {
      return null;
    }
    Operation parent = ours.get(linkedId);
    if (parent == null) {
      return Problem.UNRECOGNIZED_LINKED_ID;
    }
    if (!(parent instanceof PlayAnnouncement)) {
      return Problem.LINKED_RESPONSE_UNEXPECTED;
    }
    return operation instanceof SpecializedResourceReport
        ? null
        : Problem.UNEXPECTED_LINKED_OPERATION;
  }

  private Optional<Answer> answer(Component component) {
    if (component instanceof Component.ReturnResult result) {
      return succeeded(result);
    }
    if (component instanceof Component.ReturnError error) {
      return erred(error);
    }
    // The reject of a result or an error names an id of theirs, not one of ours.
    if (component instanceof Component.Reject reject
        && (reject.problem().kind() == Problem.Kind.INVOKE
            || reject.problem().kind() == Problem.Kind.GENERAL)) {
      return Optional.ofNullable(ours.remove(reject.invokeId()))
          .map(operation -> new Answer.Rejected(operation, reject.problem().text()));
    }
    return Optional.empty();
  }

  private Optional<Answer> succeeded(Component.ReturnResult result) {
    int id = result.invokeId();
    Operation operation = ours.get(id);
    if (operation == null) {
      return reject(id, Problem.RESULT_FOR_UNRECOGNIZED_INVOKE);
    }
    if (!InapCodec.hasResult(operation)) {
      return reject(id, Problem.RESULT_UNEXPECTED);
    }
    ours.remove(id);
    Tlv value = result.result();
    boolean hasDigits = operation instanceof PromptAndCollectUserInformation;
    if (!result.last() || (hasDigits && value == null)) {
      return misunderstood(id, operation, Problem.MISTYPED_RESULT);
    }
    try {
      return Optional.of(
          new Answer.Succeeded(
              operation, hasDigits && value != null ? InapCodec.readResult(value) : null));
    } catch (BerException e) {
      return misunderstood(id, operation, Problem.MISTYPED_RESULT);
    }
  }

  private Optional<Answer> erred(Component.ReturnError error) {
    int id = error.invokeId();
    Operation operation = ours.remove(id);
    if (operation == null) {
      return reject(id, Problem.ERROR_FOR_UNRECOGNIZED_INVOKE);
    }
    if (!InapCodec.hasErrors(operation)) {
      return reject(id, Problem.ERROR_RESPONSE_UNEXPECTED);
    }
    return InapCodec.readError(error.errorCode(), error.parameter())
        .<Answer>map(known -> new Answer.Failed(operation, known))
        .or(() -> misunderstood(id, operation, Problem.UNRECOGNIZED_ERROR));
  }

  /** The operation is over all the same, so its user must not go on waiting. */
  private Optional<Answer> misunderstood(int id, Operation operation, Problem problem) {
    dialogue.add(new Component.Reject(id, problem));
    return Optional.of(new Answer.Rejected(operation, problem.text()));
  }

  private <T> Optional<T> reject(int id, Problem problem) {
    dialogue.add(new Component.Reject(id, problem));
    return Optional.empty();
  }

  private final class Received implements Invocation {
    private final int id;
    private final Operation operation;
    private boolean answered;

    Received(int id, Operation operation) {
      this.id = id;
      this.operation = operation;
    }

    @Override
    public Operation operation() {
      return operation;
    }

    @Override
    public boolean hasId(int invokeId) {
      return id == invokeId;
    }

    @Override
    public void result() {
      if (InapCodec.hasResult(operation)) {
        reply(new Component.ReturnResult(id, true, null, null));
      }
    }

    @Override
    public void result(DigitsResponse digits) {
      reply(
          new Component.ReturnResult(
              id, true, InapCodec.opcode(operation), InapCodec.result(digits)));
    }

    @Override
    public void error(InapError error) {
      if (InapCodec.hasErrors(operation)) {
        Integer named = operation instanceof Cancel cancel ? cancel.invokeId() : null;
        reply(InapConversation.error(id, error, named == null ? id : named));
      }
    }

    private void reply(Component component) {
      if (!answered) {
        answered = true;
        theirs.remove(id, this);
        dialogue.add(component);
      }
    }
  }
}

package org.isupgw.inap.dialogue;

import java.util.List;
import org.isupgw.inap.ops.Operation;

/**
 * One INAP dialogue, as either end sees it. Every method is harmless after its end, and none calls
 * the user back before it returns.
 */
public interface Conversation {
  /** Queues an operation. */
  void invoke(Operation operation);

  /** Queues an operation that is linked to one of the far end's. */
  void invokeLinked(Invocation to, Operation operation);

  /** Sends a BEGIN or CONTINUE with what is queued; nothing, if nothing is. */
  void flush();

  /** Answers the far end's BEGIN, if that is still due, so that it can send further messages. */
  default void confirm() {}

  /** Sends an END with what is queued. It is only local while the far end has not answered. */
  void end();

  /** The prearranged end: nothing is sent. */
  void endLocally();

  /** A user abort. What is queued is dropped. */
  void abort();

  boolean isOpen();

  /** What holds this end of the dialogue. */
  interface User {
    /**
     * All operations of one message, in order. Unknown operations and bad arguments have been
     * refused and are left out. What is queued when this returns is flushed.
     *
     * @param last the message was an END, and nothing follows; only then can the list be empty
     */
    void received(List<Invocation> invocations, boolean last);

    /**
     * An operation of theirs has had a reject or an error for its argument, and is left out. This
     * comes ahead of its message's other operations, which may depend on it.
     */
    default void refused(Class<? extends Operation> kind, String why) {}

    /** A result, error or reject for an operation of ours, ahead of its message's operations. */
    default void answered(Answer answer) {}

    /** The dialogue is gone: aborted, returned, refused or garbled, as a plain sentence says. */
    void failed(String why);
  }
}

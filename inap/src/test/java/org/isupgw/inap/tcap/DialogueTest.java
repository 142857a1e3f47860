package org.isupgw.inap.tcap;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.inap.sccp.Frame;
import org.isupgw.inap.sccp.GlobalTitle;
import org.isupgw.inap.sccp.Peer;
import org.isupgw.inap.sccp.SccpAddress;
import org.isupgw.inap.sccp.Unitdata;
import org.isupgw.inap.tcap.Tcap.Count;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PointCode;
import org.junit.jupiter.api.Test;

class DialogueTest extends TcapRig {
  private static final String AARQ =
      "6b1e 281c 0607 00118605010101 a011 600f 80020780 a109 0607 04000101010000";

  @Test
  void aDialogueOfOursFromBeginToEnd() throws Exception {
    Dialogue dialogue = open(CONTEXT);
    dialogue.flush();
    assertThat(nextOctets())
        .isEqualTo(Octets.parse("6230 4804" + dialogue.id() + AARQ + "6c08 a106 020101 020137"));

    dialogue.add(INVOKE);
    dialogue.flush();
    assertThat(sent).as("before the peer's id is known").isEmpty();
    arrives(proceed(dialogue, DialoguePdu.Response.accepting(CONTEXT), INVOKE));
    assertThat(nextOctets())
        .isEqualTo(Octets.parse("6514 4804" + dialogue.id() + "4902aabb 6c08 a106 020101 020137"));

    dialogue.flush();
    arrives("6406 4904" + dialogue.id());
    assertThat(heard).containsExactly("more", "last");
    assertThat(components).containsExactly(INVOKE);
    assertThat(dialogue.isOpen()).isFalse();
    dialogue.add(INVOKE);
    dialogue.flush();
    dialogue.end();
    dialogue.abort();
  }

  @Test
  void onlyTheFirstAnswerAcceptsTheContext() throws Exception {
    arrives(begin(new DialoguePdu.Request(CONTEXT, true)));
    Dialogue dialogue = offered.get(0);
    List<Boolean> tapped = new ArrayList<>();
    dialogue.tap((frame, out) -> tapped.add(out));
    dialogue.add(INVOKE);
    dialogue.flush();
    dialogue.end();
    assertThat(next().dialogue()).isEqualTo(new DialoguePdu.Response(CONTEXT, true, false, 0));
    assertThat(nextOctets()).hasToString("64044902aabb");
    assertThat(tapped).containsExactly(false, true, true);
  }

  @Test
  void withoutADialoguePortionThereIsNoneInAnyAnswer() throws Exception {
    arrives(begin(null));
    arrives(begin(null));
    offered.get(0).end();
    offered.get(1).abort();
    assertThat(nextOctets()).hasToString("64044902aabb");
    assertThat(nextOctets()).hasToString("67044902aabb");
  }

  @Test
  void anOfferIsRefusedInTheWayThatFits() throws Exception {
    acceptor = dialogue -> {};
    arrives(begin(new DialoguePdu.Request(CONTEXT, true)));
    assertThat(next().dialogue()).isEqualTo(new DialoguePdu.Abort(false));

    acceptor = dialogue -> dialogue.refuseContext(CONTEXT);
    arrives(begin(new DialoguePdu.Request(CONTEXT, true)));
    assertThat(next().dialogue()).isEqualTo(new DialoguePdu.Response(CONTEXT, false, false, 2));
    arrives(begin(new DialoguePdu.Request(CONTEXT, false)));
    assertThat(next().dialogue()).isEqualTo(new DialoguePdu.Response(CONTEXT, false, true, 2));
    arrives("6208 4802aabb 6b020500");
    assertThat(next().dialogue()).isEqualTo(new DialoguePdu.Abort(true));

    assertThat(heard).isEmpty();
    assertThat(tcap.count(Count.REFUSED)).isEqualTo(4);
  }

  @Test
  void aUnidirectionalMessageIsItsOwnEnd() {
    DialoguePdu audt = new DialoguePdu.Request(CONTEXT, true);
    arrives(
        new TcapMessage(TcapMessage.Type.UNIDIRECTIONAL, null, null, audt, List.of(INVOKE), null));
    assertThat(heard).containsExactly("last");
    assertThat(offered.get(0).context()).isEqualTo(CONTEXT);
  }

  @Test
  void everyAbortIsToldInWords() throws Exception {
    arrives(TcapMessage.userAbort(established(null).id(), null));
    arrives(
        TcapMessage.userAbort(
            begun(CONTEXT).id(), DialoguePdu.Response.unsupported(CONTEXT, false)));
    arrives(TcapMessage.abort(begun(null).id(), AbortCause.RESOURCE_LIMITATION));
    assertThat(heard)
        .containsExactly(
            "the peer aborted the dialogue",
            "the peer does not support the application context, and names 0.4.0.1.1.1.0.0",
            "the peer's TCAP aborted the dialogue: resource limitation");
    assertThat(tcap.count(Count.ABORTED_BY_PEER)).isEqualTo(3);
  }

  @Test
  void aLateAnswerToADialogueThatWeEndedIsAborted() throws Exception {
    Dialogue ended = begun(CONTEXT);
    Dialogue aborted = begun(CONTEXT);
    ended.end();
    aborted.abort();
    assertThat(sent).isEmpty();

    arrives(proceed(ended, null, INVOKE));
    assertThat(nextOctets()).hasToString("67074902aabb4a0101");
    arrives("6406 4904" + aborted.id());
    arrives("6706 4904" + aborted.id());
    assertThat(heard).isEmpty();
    assertThat(tcap.count(Count.UNKNOWN_TRANSACTION)).isEqualTo(3);
  }

  @Test
  void ofTwoWhoAnswerOneBeginTheSecondIsAborted() throws Exception {
    Dialogue dialogue = established(null);
    arrives("6509 4801cc 4904" + dialogue.id());
    assertThat(next())
        .isEqualTo(TcapMessage.abort(Octets.of(0xCC), AbortCause.UNRECOGNIZED_TRANSACTION_ID));
    dialogue.abort();
    assertThat(next().dtid()).isEqualTo(FAR_ID);
  }

  @Test
  void theFirstAnswerMayComeFromAnotherAddress() throws Exception {
    SccpAddress title = SccpAddress.of(GlobalTitle.international("4917", 0), 241);
    Peer mate = Peer.of(new PointCode(301), 241);
    tcap.sccp().watch(mate);
    assertThat(afterAnswerFrom(mate)).isEqualTo(mate);
    assertThat(afterAnswerFrom(Peer.of(SCP.pointCode(), 12)).address().ssn()).isEqualTo(12);
    assertThat(afterAnswerFrom(new Peer(new PointCode(999), title)))
        .isEqualTo(new Peer(SCP.pointCode(), title));
    assertThat(afterAnswerFrom(Peer.of(new PointCode(999), 241))).isEqualTo(SCP);
  }

  @Test
  void aFullTableRefusesBothWays() throws Exception {
    for (int i = 0; i < CAPACITY; i++) {
      arrives(begin(null));
    }
    heard.clear();
    arrives(begin(null));
    assertThat(next()).isEqualTo(TcapMessage.abort(FAR_ID, AbortCause.RESOURCE_LIMITATION));
    open(null).flush();
    assertThat(heard).as("inside a call of ours").isEmpty();
    clock.advance(Duration.ZERO);
    assertThat(heard).containsExactly("4 dialogues are open already");
    offered.forEach(Dialogue::endLocally);
  }

  @Test
  void withNoWayToThePeerTheUserHearsInATaskOfItsOwnUnlessItHasLeft() {
    mtpTakes = false;
    open(null).flush();
    tcap.sccp().watch(SCP);
    tcap.sccp().pause(SCP.pointCode());
    open(null).flush();
    open(null).abort();
    assertThat(heard).isEmpty();
    clock.advance(Duration.ZERO);
    assertThat(heard)
        .containsExactly(
            "MTP takes no message for point code 300", "there is no route to point code 300");
  }

  @Test
  void theStartOfAReturnedBeginIsEnough() throws Exception {
    open(CONTEXT).flush();
    Octets start = Octets.parse(nextOctets().toString().substring(0, 24));
    SccpAddress us = SccpAddress.of(OWN, 241);
    Unitdata back = new Unitdata(Unitdata.Type.UDTS, 1, 0, us, SCP.address(), start, null);
    tcap.sccp().receive(new Frame(SCP.pointCode(), OWN, 0, back.encode()));
    assertThat(heard)
        .containsExactly(
            "the network returned our message: no translation for this specific address");
    assertThat(tcap.count(Count.RETURNED)).isOne();
  }

  @Test
  void componentsThatDoNotFitOneMessageGoInSeveral() throws Exception {
    Dialogue dialogue = established(null);
    List<Component> all = new ArrayList<>();
    for (int id = 0; id < 5; id++) {
      all.add(invokeOf(id, 100));
    }
    all.forEach(dialogue::add);
    dialogue.end();
    List<TcapMessage> messages = List.of(next(), next(), next());
    assertThat(messages)
        .map(TcapMessage::type)
        .containsExactly(
            TcapMessage.Type.CONTINUE, TcapMessage.Type.CONTINUE, TcapMessage.Type.END);
    assertThat(messages.stream().flatMap(m -> m.components().stream())).isEqualTo(all);
  }

  @Test
  void aLongBeginGoesInSegmentsAndAHugeComponentAborts() throws Exception {
    Dialogue looped = tcap.open(Peer.of(OWN, 241), null);
    looped.add(invokeOf(1, 600));
    looped.flush();
    assertThat(sent).hasSize(3);
    while (!sent.isEmpty()) {
      tcap.sccp().receive(sent.remove());
    }
    assertThat(components).containsExactly(invokeOf(1, 600));
    looped.endLocally();
    offered.get(0).endLocally();

    Dialogue dialogue = established(null);
    dialogue.add(invokeOf(1, 4000));
    dialogue.flush();
    clock.advance(Duration.ZERO);
    assertThat(next().type()).isEqualTo(TcapMessage.Type.ABORT);
    assertThat(heard).containsExactly("a message of 4032 octets is too long for SCCP");
  }

  @Test
  void theQueueIsBounded() throws Exception {
    Dialogue dialogue = begun(null);
    for (int i = 0; i <= Dialogue.MOST_QUEUED; i++) {
      dialogue.add(INVOKE);
    }
    clock.advance(Duration.ZERO);
    assertThat(heard).containsExactly("more than 256 components wait to be sent");
  }

  @Test
  void aForgottenDialogueEndsByItself() throws Exception {
    Dialogue active = established(null);
    begun(null);
    clock.advance(Dialogue.LONGEST_UNANSWERED);
    assertThat(heard).containsExactly("the dialogue has had no message for 10 minutes");

    arrives(proceed(active, null));
    clock.advance(Dialogue.LONGEST_SILENCE.minusSeconds(1));
    assertThat(active.isOpen()).isTrue();
    clock.advance(Duration.ofSeconds(1));
    assertThat(next().type()).isEqualTo(TcapMessage.Type.ABORT);
    assertThat(active.isOpen()).isFalse();
  }

  @Test
  void idsAreNeitherReusedNorInSequence() {
    Set<Octets> ids = new HashSet<>();
    Set<Integer> firstOctets = new HashSet<>();
    for (int i = 0; i < 1000; i++) {
      Dialogue dialogue = open(null);
      ids.add(dialogue.id());
      firstOctets.add(dialogue.id().get(0));
      dialogue.endLocally();
    }
    assertThat(ids).hasSize(1000);
    assertThat(firstOctets).hasSizeGreaterThan(200);
  }

  private Peer afterAnswerFrom(Peer from) throws Exception {
    Dialogue dialogue = begun(null);
    arrives(from, proceed(dialogue, null).encode());
    dialogue.end();
    Frame end = sent.remove();
    return new Peer(end.dpc(), Unitdata.decode(end.data()).called());
  }

  private static Component invokeOf(int id, int octets) {
    return new Component.Invoke(
        id, null, 34, Tlv.of(Tag.OCTET_STRING, Octets.copyOf(new byte[octets])));
  }
}

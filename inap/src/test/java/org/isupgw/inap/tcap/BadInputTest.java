package org.isupgw.inap.tcap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.isupgw.inap.Damage;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.inap.tcap.Tcap.Count;
import org.isupgw.isup.Octets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What TCAP makes of unusual and damaged messages. */
class BadInputTest extends TcapRig {
  private static final Tlv ARGUMENT = Tlv.constructed(Tag.SEQUENCE, Tlv.of(Tag.context(0), 7));
  private static final Component[] ALL_KINDS = {
    new Component.Invoke(-128, 127, 49, ARGUMENT),
    new Component.ReturnResult(1, true, null, null),
    new Component.ReturnResult(2, false, 48, ARGUMENT),
    new Component.ReturnError(3, 12, ARGUMENT),
    new Component.Reject(null, Problem.MISTYPED_COMPONENT),
    new Component.Reject(4, Problem.UNEXPECTED_ERROR)
  };

  @Test
  void indefiniteLengthsAndAnIdInPieces() {
    arrives(
        "6280 6880 0401aa 0401bb 0000"
            + " 6b80 2880 0607 00118605010101 a080 6080 a180 0607 04000101010000"
            + " 0000 0000 0000 0000 0000"
            + " 6c80 a180 020105 8100 06022a03 3080 800107 0000 0000 0000 0000");
    assertThat(offered.get(0).context()).isEqualTo(CONTEXT);
    assertThat(components)
        .containsExactly(new Component.Invoke(5, null, Component.GLOBAL_CODE, ARGUMENT));
    offered.get(0).endLocally();
  }

  @Test
  void everyKindOfComponentArrives() throws Exception {
    Dialogue dialogue = established(null);
    arrives(proceed(dialogue, null, ALL_KINDS));
    assertThat(components).containsExactly(ALL_KINDS);
    assertThat(tcap.count(Count.REJECTS_RECEIVED)).isEqualTo(2);
    dialogue.endLocally();
  }

  @ParameterizedTest
  @CsvSource({
    "6304 4802aabb, 0",
    "6209 4802aabb, 2",
    "6207 4802aabb 6c0500, 2",
    "6207 4802aabb 490101, 3",
    "6504 4802aabb, 3"
  })
  void aBadTransactionPortionIsAbortedWhereItsSenderIsKnown(String hex, int cause)
      throws Exception {
    arrives(hex);
    assertThat(next()).isEqualTo(TcapMessage.abort(FAR_ID, new AbortCause(cause)));
    assertThat(tcap.count(Count.MALFORMED)).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "ff", "6200", "6202 4800", "6207 48050102030405", "6404 4802aabb"})
  void andIsDroppedWhereItIsNot(String hex) {
    arrives(hex);
    assertThat(tcap.count(Count.MALFORMED)).isOne();
    assertThat(offered).isEmpty();
  }

  @Test
  void aBadMessageEndsTheDialogueThatItNames() throws Exception {
    arrives("6520 4802aabb 4904" + established(null).id());
    assertThat(next().cause()).isEqualTo(AbortCause.BADLY_FORMATTED);
    assertThat(heard).singleElement().asString().endsWith("badly formatted transaction portion");

    arrives(proceed(established(CONTEXT), new DialoguePdu.Request(CONTEXT, true), INVOKE));
    assertThat(next().dialogue()).isEqualTo(new DialoguePdu.Abort(true));
    assertThat(heard).singleElement().asString().endsWith("damaged or out of place");
    assertThat(components).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "a503 020109, , UNRECOGNIZED_COMPONENT",
    "a103 020109, 9, MISTYPED_COMPONENT",
    "a107 02020100 020101, , MISTYPED_COMPONENT",
    "a10a 020109 020101 0500 0500, 9, MISTYPED_COMPONENT",
    "a205 020109 0500, 9, MISTYPED_COMPONENT",
    "a105 020109 0205, 9, BADLY_STRUCTURED_COMPONENT",
    "a17f 020109, , BADLY_STRUCTURED_COMPONENT"
  })
  void aBadComponentIsRejectedAndThoseBeforeItCount(String hex, Integer id, Problem problem)
      throws Exception {
    Dialogue dialogue = established(null);
    arrivesWith(dialogue, "a106020101020137" + hex + "a106020102020137");
    assertThat(components).containsExactly(INVOKE, new Component.Unreadable(id, problem, false));
    assertThat(next().components()).containsExactly(new Component.Reject(id, problem));
    assertThat(tcap.count(Count.REJECTS_SENT)).isOne();
    dialogue.endLocally();
  }

  @Test
  void aBadRejectIsNotRejected() throws Exception {
    Dialogue dialogue = established(null);
    arrivesWith(dialogue, "a406 020101 810163");
    assertThat(components)
        .containsExactly(new Component.Unreadable(1, Problem.MISTYPED_COMPONENT, true));
    dialogue.endLocally();
  }

  @Test
  void damagedMessagesLeaveNothingAndAreAnsweredWithSoundOnes() throws Exception {
    Random random = new Random(774);
    for (int i = 0; i < 4_000; i++) {
      Dialogue dialogue = begun(CONTEXT);
      List<TcapMessage> samples =
          List.of(
              begin(new DialoguePdu.Request(CONTEXT, true)),
              proceed(dialogue, DialoguePdu.Response.accepting(CONTEXT), ALL_KINDS),
              TcapMessage.userAbort(dialogue.id(), new DialoguePdu.Abort(false)),
              TcapMessage.abort(dialogue.id(), AbortCause.INCORRECT));
      arrives(SCP, Damage.of(samples.get(i % samples.size()).encode(), random));
      assertThat(heard).hasSizeLessThanOrEqualTo(1);
      dialogue.end();
      offered.forEach(Dialogue::abort);
      while (!sent.isEmpty()) {
        Octets answer = nextOctets();
        assertThat(TcapMessage.decode(answer).encode()).isEqualTo(answer);
      }
      assertThat(tcap.dialogues()).isZero();
      offered.clear();
      heard.clear();
    }
    for (Count count :
        List.of(Count.MALFORMED, Count.ACCEPTED, Count.REJECTS_SENT, Count.ABORTED_BY_PEER)) {
      assertThat(tcap.count(count)).as("%s", count).isGreaterThan(50);
    }
  }

  private void arrivesWith(Dialogue dialogue, String componentsHex) {
    int length = Octets.parse(componentsHex).length();
    arrives(
        "65%02x 4802aabb 4904%s 6c%02x %s"
            .formatted(length + 12, dialogue.id(), length, componentsHex));
  }
}

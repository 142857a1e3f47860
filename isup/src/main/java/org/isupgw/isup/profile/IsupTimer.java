package org.isupgw.isup.profile;

/** The timers that the circuits run. Numbers are those of Q.767 Table 6 and Q.764 Annex A. */
public enum IsupTimer {
  /** From REL to RLC; REL is then repeated. */
  T1,
  /** From UPT to any message of the far user part; UPT is then repeated. */
  T4,
  /** From the first REL to RLC; the circuit is then reset. */
  T5,
  /** From the latest address message to ACM or CON. */
  T7,
  /** From ACM to ANM. */
  T9,
  /** From BLO to BLA. */
  T12,
  /** From the first BLO to the alarm. */
  T13,
  /** From UBL to UBA. */
  T14,
  /** From the first UBL to the alarm. */
  T15,
  /** From RSC to RLC. */
  T16,
  /** From the first RSC to the alarm. */
  T17,
  /** From CGB to CGBA. */
  T18,
  /** From the first CGB to the alarm. */
  T19,
  /** From CGU to CGUA. */
  T20,
  /** From the first CGU to the alarm. */
  T21,
  /** From GRS to GRA. */
  T22,
  /** From the first GRS to the alarm. */
  T23,
  /** How long further congestion indications are ignored after one was heeded. */
  T29,
  /** How long without a congestion indication before traffic is raised by a step. */
  T30,
  /** From INR to INF. */
  T33,
  /** How long a circuit is held for a trace after the caller has gone. */
  HOLD,
  /** How long an automatic congestion level received in a REL holds (t_ovl of 163 TR 75.98). */
  OVERLOAD,
  /** How long calls outlive an MTP pause (163 TR 75.98 §2.14). */
  PAUSE
}

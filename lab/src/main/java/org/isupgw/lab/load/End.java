package org.isupgw.lab.load;

/** One party of a call. It sees its release through, also after the call has been given up. */
interface End {
  void hangUp();
}

/**
 * From tracks to events: what happened, and from when to when. Read {@link
 * sparkrpca.events.EventTracker} first; the commands and the stage all run it.
 */
package sparkrpca.events;

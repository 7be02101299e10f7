import { unique } from '../../collections.js';
import type { Event, Timeline } from './timeline.js';

/** A history this short is shown whole. */
const shortHistory = 12;

function eventView(event: Event): object {
  return {
    ...event,
    id: event.id.slice(0, 7),
    day: event.date.slice(0, 10),
    subject: event.subject.replace(/ \(#\d+\)$/, ''),
    pull: event.pull && `#${event.pull}`,
    reverts: event.reverts?.slice(0, 7),
    revertedBy: event.revertedBy?.slice(0, 7),
  };
}

/** For templates/git/history.hbs. */
export function timelineView(timeline: Timeline, all = false): object {
  const { events, origin, authors, elsewhere = [] } = timeline;
  const shown = events.slice(1).filter(({ key }) => key || all || events.length <= shortHistory);
  return {
    ...timeline,
    origin: eventView(origin),
    shown: shown.map(eventView),
    hidden: events.length - 1 - shown.length,
    pulls: unique(events.flatMap(({ pull }) => pull ?? [])).length,
    mainAuthors: authors.map(({ name, commits }) => `${name} (${commits})`),
    elsewhere: elsewhere.map(({ path, name }) => `${path}:${name}`),
  };
}

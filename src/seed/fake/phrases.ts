import type { Random } from '../values/random.js';

/* Faker's sentences are lorem ipsum, which gives a demo away. These are plain English, of any trade. */

const words = (list: string): string[] => list.split(', ');

const THINGS = words(
  'onboarding checklist, quarterly report, pricing page, launch plan, welcome email, support guide, annual budget, customer survey, product roadmap, renewal contract, team handbook, delivery schedule, brand guidelines, training plan, sales forecast, release notes, supplier list, hiring plan, event programme, travel policy, partner agreement, project brief, monthly newsletter, returns process, security review, office move, help centre, case study, stock count, workshop agenda',
);
const VERBS = words(
  'Review, Update, Draft, Share, Approve, Simplify, Finish, Plan, Check, Publish, Translate, Prepare',
);
const TITLES = words(
  'Notes on the %, A first look at the %, Feedback on the %, Changes to the %, Next steps for the %, Questions about the %, What we learned from the %, Ideas for the %',
);
const SENTENCES = words(
  'The % is ready for a second look., We went through the % with the whole team., A few details of the % are still open., The new % should save everyone some time., Most of the feedback on the % has been good., We expect to finish the % by the end of next week., The % now covers the cases that came up last month., Two small changes to the % are waiting for approval., Everything about the % is in the shared folder., The next version of the % will be shorter.',
);
const REMARKS = [
  'Thanks, the % looks good to me.',
  'Could we go over the % tomorrow?',
  'I left a few notes on the %.',
  'Is there a date for the % yet?',
  'Nice work on the %!',
  'I can take over the % from here.',
  'Does this change anything for the %?',
  'Just sent the % to the others.',
  'Agreed. Let us keep the % as it is.',
  'This is much clearer than the old %.',
];
const QUALITIES = words(
  'Core, Priority, Regional, Seasonal, Internal, Standard, Premium, Partner, Weekly, Northern, Coastal, Central, Express, Studio, Field, Summer, Winter, Global, Local, Main',
);
const TOPICS = words(
  'Design, Marketing, Sales, Support, Finance, Research, Operations, Engineering, Travel, Events, Training, Legal, Product, Community, Logistics, Security, Hiring, Planning, Quality, News, Billing, Analytics, Content, Growth',
);
const UNDERTAKINGS = words(
  'Redesign, Rollout, Migration, Launch, Review, Pilot, Refresh, Upgrade, Audit, Programme',
);
const TRADES = words(
  'Labs, Group, Studio, Partners, Logistics, Foods, Systems, Supply, Media, Health, Energy, Works, Consulting, Design',
);

const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
const filled = (forms: string[], random: Random): string =>
  random.of(forms).replace('%', random.of(THINGS));

export const phrases = {
  task: (random: Random): string => `${random.of(VERBS)} the ${random.of(THINGS)}`,
  title: (random: Random): string => filled(TITLES, random),
  thing: (random: Random): string => capital(random.of(THINGS)),
  sentence: (random: Random): string => filled(SENTENCES, random),
  remark: (random: Random): string => filled(REMARKS, random),
  topic: (random: Random): string => random.of(TOPICS),
  label: (random: Random): string => `${random.of(QUALITIES)} ${random.of(TOPICS)}`,
  project: (random: Random): string => `${random.of(TOPICS)} ${random.of(UNDERTAKINGS)}`,
  trade: (random: Random): string => random.of(TRADES),
  /** About one thing, and with no sentence twice. */
  paragraph(random: Random): string {
    const [thing, first] = [random.of(THINGS), random.int(0, SENTENCES.length - 1)];
    return Array.from({ length: random.int(2, 4) }, (_, index) =>
      SENTENCES[(first + 3 * index) % SENTENCES.length]?.replace(
        '%',
        index === 0 ? thing : random.of(THINGS),
      ),
    ).join(' ');
  },
};

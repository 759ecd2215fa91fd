export const EXAMPLES = [
  {
    name: "Long subject",
    text: "The crew who had worked all night on the old railway bridge went home before the first bus left the depot.",
  },
  {
    name: "Ambiguity",
    format: "marked",
    text: "Andrea moved the bottle || under the bridge. Andrea moved || the bottle under the bridge.",
  },
  {
    name: "Markdown",
    format: "markdown",
    text: "## Friday\n- Call **Dr. Shah** at 9:05am\n- Pay the [$3.20 fine](https://example.org) from 1985",
  },
  { name: "Mandarin", text: "我给你拿手绢擦眼泪。那位穿着红色衣服的年轻女孩是我们学校的老师。" },
];

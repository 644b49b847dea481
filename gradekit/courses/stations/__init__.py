"""Five pneumatic drives of a packing line, sized and compared by their air."""
